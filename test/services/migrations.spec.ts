import mongoose from 'mongoose';
import { migrate } from '../../dist/libs/database/src/migrations/runner.js';
import { isolatedEnv } from '../harness/instance.js';

let mongo, db;
beforeEach(async () => {
  mongo = await mongoose.mongo.MongoClient.connect(isolatedEnv().MONGO_URL);
  db = mongo.db();
});
afterEach(() => mongo.close());

const recording = (name, ran) => ({ name, up: async () => void ran.push(name) });

it('runs each migration once and in order, however many services start together', async () => {
  const ran = [];
  await Promise.all([1, 2, 3, 4].map(() => migrate(db, [recording('one', ran), recording('two', ran)])));
  await migrate(
    db,
    ['one', 'two', 'three'].map((name) => recording(name, ran)),
  );
  expect(ran).toEqual(['one', 'two', 'three']);
});

it('takes up again at a migration that failed', async () => {
  const ran = [];
  await expect(
    migrate(db, [recording('one', ran), { name: 'two', up: () => Promise.reject(new Error('disk full')) }]),
  ).rejects.toThrow('disk full');
  await migrate(db, [recording('one', ran), recording('two', ran)]);
  expect(ran).toEqual(['one', 'two']);
});

it('will not open what a later release has migrated', async () => {
  await migrate(db, [recording('one', []), recording('two', [])]);
  await expect(migrate(db, [recording('one', [])])).rejects.toThrow(/later Countersign \(migration 'two'\)/);
});
