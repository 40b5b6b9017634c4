import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import type { Page, PageQuery, Template } from '#contracts';
import { cursorFilter, defineModel, pageFrom, retryOnConflict, type StoredDocument } from '#database';
import { timeAt } from '#domain';

/** One version of a template. Its `_id` is that of the request that saved it. */
interface TemplateDoc extends StoredDocument {
  name: string;
  version: number;
  description: string | null;
  author: string;
  createdAt: Date;
  /** The template's cycle as JSON, exactly as it was sent. */
  cycle: string;
}

function templateOf({ name, version, description, author, createdAt, cycle }: TemplateDoc): Template {
  return {
    id: name,
    version,
    description,
    author,
    createdAt: timeAt(createdAt.getTime()),
    cycle: JSON.parse(cycle) as Template['cycle'],
  };
}

export const TEMPLATES = defineModel<TemplateDoc>('templates', {
  name: String,
  version: Number,
  description: String,
  author: String,
  createdAt: Date,
  cycle: String,
});

/** Stores templates by version. A saved version never changes. */
@Injectable()
export class TemplateRepository {
  constructor(@InjectModel(TEMPLATES.name) private readonly templates: Model<TemplateDoc>) {}

  save(
    requestId: string,
    { id, description, author, cycle }: Omit<Template, 'version' | 'createdAt'>,
  ): Promise<Template> {
    return retryOnConflict(async () => {
      const saved = await this.templates.findById(requestId).lean();
      if (saved) return templateOf(saved);
      const version = ((await this.get(id))?.version ?? 0) + 1;
      return templateOf(
        await this.templates.create({
          _id: requestId,
          name: id,
          version,
          description,
          author,
          createdAt: new Date(),
          cycle: JSON.stringify(cycle),
        }),
      );
    });
  }

  async get(id: string, version?: number): Promise<Template | null> {
    const doc = await this.templates
      .findOne({ name: id, ...(version !== undefined && { version }) })
      .sort({ version: -1 })
      .lean();
    return doc && templateOf(doc);
  }

  async latest(query: PageQuery): Promise<Page<Template>> {
    const rows = await this.templates.aggregate<{ _id: string; doc: TemplateDoc }>([
      { $match: cursorFilter('name', '$gt', query) },
      { $sort: { name: 1, version: -1 } },
      { $group: { _id: '$name', doc: { $first: '$$ROOT' } } },
      { $sort: { _id: 1 } },
      { $limit: query.limit + 1 },
    ]);
    return pageFrom(
      rows,
      query.limit,
      ({ _id }) => _id,
      ({ doc }) => templateOf(doc),
    );
  }
}
