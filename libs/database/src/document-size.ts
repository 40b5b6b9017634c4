import mongoose from 'mongoose';

/** The size of a document as MongoDB stores it. A document can have at most 16 MiB. */
export function documentBytes(document: object): number {
  return mongoose.mongo.BSON.calculateObjectSize(document, { ignoreUndefined: true });
}
