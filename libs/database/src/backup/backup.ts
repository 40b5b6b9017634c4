import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline as pipe } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import mongoose, { type mongo } from 'mongoose';
import { messageOf, SetupError } from '#runtime';
import type { Database } from '../database.js';
import { resumeImports } from './resume-imports.js';

const { EJSON } = mongoose.mongo.BSON;
const FIRST_LINE = '{"countersignBackup":1}';
const INSERT_BYTES = 8 * 2 ** 20;
/** Replaces the `migrations` document until a restore ends, so that no service opens a half-restored database. */
const UNFINISHED = { applied: ['an unfinished restore'] };

interface Line {
  readonly collection?: string;
  readonly indexes?: mongo.IndexDescription[];
  readonly document?: mongo.Document;
  readonly documents?: number;
}

/** Writes a snapshot of every collection while the services keep running. Returns the number of documents. */
export async function backUp({ db }: Database, path: string): Promise<number> {
  const session = db.client.startSession({ snapshot: true });
  let documents = 0;
  async function* lines(): AsyncGenerator<string> {
    yield `${FIRST_LINE}\n`;
    const names = (await db.listCollections({}, { nameOnly: true }).toArray())
      .map(({ name }) => name)
      .filter((name) => !name.startsWith('system.'));
    for (const name of names.sort()) {
      const indexes = (await db.collection(name).indexes()).map(({ v, ...index }) => index);
      yield `${JSON.stringify({ collection: name, indexes })}\n`;
      for await (const document of db.collection(name).find({}, { session })) {
        documents++;
        yield `${EJSON.stringify({ document }, { relaxed: false })}\n`;
      }
    }
    yield `${JSON.stringify({ documents })}\n`;
  }
  try {
    await pipeline(lines, createGzip(), createWriteStream(`${path}.part`, { mode: 0o600, flush: true }));
    await rename(`${path}.part`, path);
    return documents;
  } catch (error) {
    await rm(`${path}.part`, { force: true });
    throw new SetupError(`no backup was written: ${messageOf(error)}`);
  } finally {
    await session.endSession();
  }
}

/** Restores a backup into an empty database. If the file is damaged, the database is left empty. */
export async function restore({ db }: Database, path: string): Promise<number> {
  if ((await db.listCollections({}, { nameOnly: true }).toArray()).length > 0)
    throw new SetupError(`the database '${db.databaseName}' is not empty: restore into a new one`);
  const migrations = db.collection<{ _id: string }>('migrations');
  await migrations.insertOne({ _id: 'progress', ...UNFINISHED });
  try {
    const { documents, progress } = await load(db, path);
    await resumeImports(db);
    await migrations.replaceOne({ _id: 'progress' }, progress);
    return documents;
  } catch (error) {
    await db.dropDatabase();
    throw new SetupError(`${path} could not be restored, and nothing was kept: ${messageOf(error)}`);
  }
}

async function load(db: mongo.Db, path: string): Promise<{ documents: number; progress: mongo.Document }> {
  let name: string | undefined;
  let progress: mongo.Document | undefined;
  let pending: mongo.Document[] = [];
  let [bytes, documents, stated] = [0, 0, NaN];
  const flush = async (): Promise<void> => {
    if (name !== undefined && pending.length > 0) await db.collection(name).insertMany(pending);
    [pending, bytes] = [[], 0];
  };
  for await (const text of linesIn(path)) {
    if (name === undefined) {
      if (text !== FIRST_LINE) throw new Error('it is not a Countersign backup');
      name = '';
      continue;
    }
    const line = EJSON.parse(text) as Line;
    if (!line.document || bytes > INSERT_BYTES) await flush();
    if (line.collection !== undefined)
      await db.collection((name = line.collection)).createIndexes(line.indexes ?? []);
    stated = line.documents ?? stated;
    if (!line.document) continue;
    documents++;
    bytes += text.length;
    if (name === 'migrations') progress = line.document;
    else pending.push(line.document);
  }
  if (stated !== documents || !progress) throw new Error('it is cut short');
  return { documents, progress };
}

/**
 * Yields the lines of a backup. A read error is thrown when the next line is requested, so no write is in flight
 * during the clean-up.
 */
async function* linesIn(path: string): AsyncGenerator<string> {
  const text: AsyncIterable<string> = pipe(
    createReadStream(path),
    createGunzip(),
    () => undefined,
  ).setEncoding('utf8');
  let rest = '';
  for await (const chunk of text) {
    const [first = '', ...others] = chunk.split('\n');
    const lines = [rest + first, ...others];
    rest = lines.pop() ?? '';
    yield* lines;
  }
  if (rest !== '') yield rest;
}
