import mongoose, { type Model, type mongo, type Schema, type SchemaDefinition } from 'mongoose';

/** The stored format version, which every document carries. It goes up only together with a migration. */
export const FORMAT = 2;

export interface StoredDocument {
  _id: string;
  format: number;
}

/**
 * Names a collection and the type of its documents. A collection is opened only by its definition, and the import
 * rules let only the owning feature import that, so each collection has one writer.
 */
export interface CollectionDefinition<Doc extends StoredDocument> {
  readonly name: string;
  /** Never set. It carries the document type to `Database.collection`. */
  readonly documentType?: Doc;
}

/** A collection with a mongoose schema, in the shape that `MongooseModule.forFeature` takes. */
export interface ModelDefinition<Doc extends StoredDocument> extends CollectionDefinition<Doc> {
  readonly schema: Schema;
  readonly collection: string;
}

export type ReadOnlyCollection<Doc extends StoredDocument> = Pick<
  mongo.Collection<Doc>,
  'find' | 'findOne' | 'aggregate' | 'countDocuments'
>;
export type ReadOnlyModel<Doc extends StoredDocument> = Pick<Model<Doc>, 'find' | 'findOne' | 'findById'>;

export const Mixed = mongoose.Schema.Types.Mixed;

/** For a collection that is written in bulk, where mongoose's casting would cost more than the write. */
export function defineCollection<Doc extends StoredDocument>(name: string): CollectionDefinition<Doc> {
  return { name };
}

/** For a collection with a mongoose model. A field that `fields` does not name is an error, never dropped. */
export function defineModel<Doc extends StoredDocument>(
  name: string,
  fields: SchemaDefinition,
): ModelDefinition<Doc> {
  const format = { type: Number, required: true, default: FORMAT };
  const options = { strict: 'throw', strictQuery: 'throw', minimize: false, versionKey: false } as const;
  // Comparing the inferred schema type with `Schema` would take the compiler minutes.
  const schema = new mongoose.Schema({ _id: String, format, ...fields }, options) as never;
  return { name, collection: name, schema };
}
