import { defineModel, type StoredDocument } from '#database';

export interface ClassDoc extends StoredDocument {
  name: string;
  ancestors: string[];
  description: string | null;
}

export interface LibraryDoc extends StoredDocument {
  description: string | null;
}

export const CLASSES = defineModel<ClassDoc>('classes', {
  name: String,
  ancestors: [String],
  description: String,
});
export const LIBRARIES = defineModel<LibraryDoc>('libraries', { description: String });
