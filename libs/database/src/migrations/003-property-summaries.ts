import type { mongo } from 'mongoose';
import type { Migration } from './runner.js';

interface PropertyDoc {
  _id: string;
  subject: { id: string };
  subjectKey?: string;
  needsSummary?: true;
}

/**
 * Indexes properties by the similarity key of their subject, and marks each as needing a summary. The summary follows
 * the domain's rules, which change while a migration must not, so the properties service builds it.
 */
export const propertySummaries: Migration = {
  name: '003-property-summaries',
  async up(db) {
    const properties = db.collection<PropertyDoc>('properties');
    const writes: mongo.AnyBulkWriteOperation<PropertyDoc>[] = [];
    const unmarked = properties.find({ subjectKey: { $exists: false } }, { projection: { 'subject.id': 1 } });
    for await (const { _id, subject } of unmarked) {
      const subjectKey = subject.id.normalize('NFKC').trim().toUpperCase();
      writes.push({ updateOne: { filter: { _id }, update: { $set: { subjectKey, needsSummary: true } } } });
      if (writes.length === 1000) await properties.bulkWrite(writes.splice(0));
    }
    if (writes.length > 0) await properties.bulkWrite(writes);
    await properties.createIndexes([{ key: { subjectKey: 1 } }, { key: { needsSummary: 1 }, sparse: true }]);
  },
};
