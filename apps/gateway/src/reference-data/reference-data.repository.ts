import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import type { Library } from '#contracts';
import { unlessDuplicate } from '#database';
import { classKey, type ReferenceClass } from '#domain';
import type { ClassDoc, LibraryDoc } from '#queries';
import { CLASSES, LIBRARIES } from '#queries/reference-data/reference-data.collection';

@Injectable()
export class ReferenceDataRepository {
  constructor(
    @InjectModel(CLASSES.name) private readonly classes: Model<ClassDoc>,
    @InjectModel(LIBRARIES.name) private readonly libraryModel: Model<LibraryDoc>,
  ) {}

  /** Adds a class. Returns false if it exists. */
  addClass({ id, ancestors, description }: ReferenceClass): Promise<boolean> {
    return unlessDuplicate(
      this.classes.create({ _id: classKey(id), name: id, ancestors: [...ancestors], description }),
    );
  }

  async addLibrary({ id, description }: Library): Promise<void> {
    await unlessDuplicate(this.libraryModel.updateOne({ _id: id }, { description }, { upsert: true }).exec());
  }
}
