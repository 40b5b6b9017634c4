import mongoose from 'mongoose';
import { webhookSecrets } from '../../dist/libs/database/src/migrations/004-webhook-secrets.js';
import { migrate } from '../../dist/libs/database/src/migrations/runner.js';
import { Keyring } from '../../dist/libs/runtime/src/keyring.js';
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

it('encrypts webhook secrets if there is a key, and only once', async () => {
  const webhooks = [
    { _id: 'wh-1', secret: 'whsec_one' },
    { _id: 'wh-2', secret: 'whsec_two', oldSecret: 'whsec_old' },
  ];
  await db.collection('webhooks').insertMany(webhooks);
  const after = (keyring) =>
    webhookSecrets(keyring)
      .up(db)
      .then(() => db.collection('webhooks').find().toArray());
  expect(await after(new Keyring([]))).toEqual(webhooks);

  const keyring = new Keyring(['a'.repeat(64)]);
  const [one, two] = await after(keyring);
  expect(JSON.stringify([one, two])).not.toContain('whsec_');
  expect([
    keyring.decrypt(one.secret, 'wh-1'),
    keyring.decrypt(two.secret, 'wh-2'),
    keyring.decrypt(two.oldSecret, 'wh-2'),
  ]).toEqual(['whsec_one', 'whsec_two', 'whsec_old']);
  expect(await after(keyring)).toEqual([one, two]);
});
