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



export interface ClassDoc extends StoredDocument {
  name: string;
  ancestors: string[];
  description: string | null;
}

export interface LibraryDoc extends StoredDocument {
  description: string | null;
}

export function modelsOf(database: Database): { classes: Model<ClassDoc>; libraries: Model<LibraryDoc> } {
  return {
    classes: database.model<ClassDoc>('classes', { name: String, ancestors: [String], description: String }),
    libraries: database.model<LibraryDoc>('libraries', { description: String }),
  };
}
