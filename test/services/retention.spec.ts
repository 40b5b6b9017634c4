import mongoose from 'mongoose';
import { DocumentRepository, DOCUMENTS } from '../../dist/apps/gateway/src/documents/document.repository.js';
import { FileRetentionService } from '../../dist/apps/gateway/src/operations/file-retention.service.js';
import { Database, FileStorage } from '../../dist/libs/database/src/index.js';
import { UPLOADS } from '../../dist/libs/queries/src/imports/uploads.collection.js';
import { UploadQueries } from '../../dist/libs/queries/src/index.js';
import { isolatedEnv } from '../harness/instance.js';

const DAY_MS = 86_400_000;

it('frees the bytes of old and abandoned uploads, and keeps documents and all that is recent', async () => {
  const database = await Database.connect(isolatedEnv().MONGO_URL);
  const { db } = database;
  const store = async (name, days, owner) => {
    const createdAt = new Date(Date.now() - days * DAY_MS);
    const id = mongoose.mongo.ObjectId.createFromTime(Math.floor(createdAt.getTime() / 1000));
    await db.collection('blobs.chunks').insertOne({ files_id: id, n: 0, name });
    if (owner) await db.collection(owner).insertOne({ fileId: id.toHexString(), createdAt });
  };
  try {
    await store('old upload', 91, 'uploads');
    await store('recent upload', 89, 'uploads');
    await store('old document', 400, 'documents');
    await store('abandoned', 2);
    await store('still arriving', 0.5);
    const modelOf = ({ name, schema }) => database.connection.model(name, schema, name);
    const files = new FileStorage(database);
    await new FileRetentionService(
      new UploadQueries(modelOf(UPLOADS)),
      new DocumentRepository(modelOf(DOCUMENTS), files),
      files,
      { ms: 90 * DAY_MS },
    ).sweep();
    expect((await db.collection('blobs.chunks').distinct('name')).sort()).toEqual([
      'old document',
      'recent upload',
      'still arriving',
    ]);
    expect(await db.collection('uploads').countDocuments()).toBe(2);
  } finally {
    await database.onApplicationShutdown();
  }
});
