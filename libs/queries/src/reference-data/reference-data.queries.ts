import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Library } from '#contracts';
import {
  classKey,
  ReferenceData,
  findUsageError,
  type ClassUse,
  type ClassUsageError,
  type ReferenceClass,
} from '#domain';
import { Database, type StoredDocument } from '../../../database/src/database.js';
import { unlessDuplicate } from '../../../database/src/errors.js';

const classOf = ({ name, ancestors, description }: ClassDoc): ReferenceClass => ({
  id: name,
  ancestors,
  description,
});

/** Reads the reference data that admins have added. A class never changes once it is there. */
@Injectable()
export class ReferenceDataQueries {
  private readonly models: ReturnType<typeof modelsOf>;

  constructor(database: Database) {
    this.models = modelsOf(database);
  }

  async added(): Promise<ReferenceClass[]> {
    return (await this.models.classes.find().sort({ _id: 1 }).lean()).map(classOf);
  }

  /** Enough of the reference data to answer for these classes. */
  async loadFor(ids: readonly string[]): Promise<ReferenceData> {
    const builtIn = new ReferenceData();
    const keys = [...new Set(ids.filter((id) => !builtIn.find(id)).map(classKey))];
    return keys.length === 0
      ? builtIn
      : new ReferenceData((await this.models.classes.find({ _id: { $in: keys } }).lean()).map(classOf));
  }

  async findUsageError(uses: readonly ClassUse[]): Promise<ClassUsageError | undefined> {
    return findUsageError(uses, await this.loadFor(uses.map(({ id }) => id)));
  }

  async libraries(): Promise<Library[]> {
    return (await this.models.libraries.find().sort({ _id: 1 }).lean()).map(({ _id, description }) => ({
      id: _id,
      description,
    }));
  }
}
