import type { mongo } from 'mongoose';
import type { Migration } from './runner.js';

const expiring = { key: { expiresAt: 1 }, expireAfterSeconds: 0 };
const chain = {
  key: { key: 1, sequence: 1 },
  unique: true,
  partialFilterExpression: { sequence: { $gt: 0 } },
};
const outbox = [{ key: { at: 1 } }];

/** The indexes of each collection. The keys are the stored collection names. */
export const INDEXES: Record<string, mongo.IndexDescription[]> = {
  cycles: [
    { key: { rank: -1 } },
    { key: { tags: 1, rank: -1 } },
    { key: { status: 1, stalled: 1, rank: -1 } },
    { key: { reviewDue: 1 }, sparse: true },
  ],
  cycle_history: [chain, { key: { importId: 1 }, sparse: true }],
  cycle_outbox: outbox,
  turns: [
    { key: { party: 1, urgency: 1 } },
    { name: 'due', key: { urgency: 1 }, partialFilterExpression: { urgency: { $lt: 'never' } } },
  ],

  properties: [{ key: { 'subject.id': 1, _id: 1 } }],
  property_values: [{ key: { propertyId: 1, rank: 1 } }],
  property_history: [chain, { key: { importId: 1 }, sparse: true }],
  property_outbox: outbox,

  classes: [],
  webhooks: [],
  templates: [{ key: { name: 1, version: -1 }, unique: true }],
  libraries: [],
  documents: [{ key: { fileId: 1 } }],
  users: [
    { key: { signsFor: 1 } },
    { key: { emailKey: 1 } },
    { key: { 'delegations.to': 1 } },
    { key: { reachChangesAt: 1 } },
  ],
  tokens: [{ key: { hash: 1 }, unique: true }, { key: { userId: 1, _id: 1 } }, expiring],
  uploads: [
    { key: { rank: -1 } },
    { key: { requester: 1, rank: -1 } },
    { key: { unannouncedSince: 1 }, sparse: true },
    { key: { fileId: 1 }, sparse: true },
  ],
  batches: [expiring],
  batch_files: [{ key: { batchId: 1, _id: 1 } }, expiring],
  'blobs.files': [{ key: { filename: 1, uploadDate: 1 } }],
  'blobs.chunks': [{ key: { files_id: 1, n: 1 }, unique: true }],

  returns: [{ key: { importId: 1, _id: 1 } }],
  imports: [{ key: { state: 1 } }],

  notices: [{ key: { userId: 1, sequence: 1 }, unique: true }, expiring],
  chases: [{ key: { dueAt: 1 } }],
  receivers: [],
  deliveries: [
    { key: { webhookId: 1, rank: -1 } },
    {
      name: 'pending',
      key: { webhookId: 1, dueAt: 1, rank: 1 },
      partialFilterExpression: { dueAt: { $exists: true } },
    },
    expiring,
  ],
  mailboxes: [{ key: { dueAt: 1 }, sparse: true }],

  parcels: [expiring],
  dead_letters: [{ key: { rank: -1 } }, expiring],
};

export const collections: Migration = {
  name: '001-collections',
  async up(db) {
    await Promise.all(
      Object.entries(INDEXES).map(([name, indexes]) =>
        db.collection(name).createIndexes([{ key: { _id: 1 } }, ...indexes]),
      ),
    );
  },
};
