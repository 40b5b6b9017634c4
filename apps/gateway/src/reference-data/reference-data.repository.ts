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



@Injectable()
export class ReferenceDataRepository {
  private readonly models: ReturnType<typeof modelsOf>;

  constructor(database: Database) {
    this.models = modelsOf(database);
  }

  /** False if it is there already. */
  addClass({ id, ancestors, description }: ReferenceClass): Promise<boolean> {
    return unlessDuplicate(
      this.models.classes.create({ _id: classKey(id), name: id, ancestors: [...ancestors], description }),
    );
  }

  async addLibrary({ id, description }: Library): Promise<void> {
    await unlessDuplicate(
      this.models.libraries.updateOne({ _id: id }, { description }, { upsert: true }).exec(),
    );
  }
}
