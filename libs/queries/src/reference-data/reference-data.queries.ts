import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Library } from '#contracts';
import type { ReadOnlyModel } from '#database';
import {
  classKey,
  findUsageError,
  ReferenceData,
  type ClassUsageError,
  type ClassUse,
  type ReferenceClass,
} from '#domain';
import { CLASSES, LIBRARIES, type ClassDoc, type LibraryDoc } from './reference-data.collection.js';

const classOf = ({ name, ancestors, description }: ClassDoc): ReferenceClass => ({
  id: name,
  ancestors,
  description,
});

/** Reads the reference data that admins have added. A class never changes once it is there. */
@Injectable()
export class ReferenceDataQueries {
  constructor(
    @InjectModel(CLASSES.name) private readonly classes: ReadOnlyModel<ClassDoc>,
    @InjectModel(LIBRARIES.name) private readonly libraryModel: ReadOnlyModel<LibraryDoc>,
  ) {}

  async added(): Promise<ReferenceClass[]> {
    return (await this.classes.find().sort({ _id: 1 }).lean()).map(classOf);
  }

  /** Loads the part of the reference data that is needed to look up these classes. */
  async loadFor(ids: readonly string[]): Promise<ReferenceData> {
    const builtIn = new ReferenceData();
    const keys = [...new Set(ids.filter((id) => !builtIn.find(id)).map(classKey))];
    return keys.length === 0
      ? builtIn
      : new ReferenceData((await this.classes.find({ _id: { $in: keys } }).lean()).map(classOf));
  }

  async findUsageError(uses: readonly ClassUse[]): Promise<ClassUsageError | undefined> {
    return findUsageError(uses, await this.loadFor(uses.map(({ id }) => id)));
  }

  async libraries(): Promise<Library[]> {
    return (await this.libraryModel.find().sort({ _id: 1 }).lean()).map(({ _id, description }) => ({
      id: _id,
      description,
    }));
  }
}
