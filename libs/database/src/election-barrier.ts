import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import type { mongo } from 'mongoose';

const READS: readonly unknown[] = ['find', 'aggregate', 'count', 'distinct'];
const POLL_MS = 50;

interface Server {
  readonly description: mongo.ServerDescription;
}

interface Topology {
  readonly client: mongo.MongoClient;
  selectServer: (this: Topology, selector: unknown, options: { operationName?: string }) => Promise<Server>;
}

/** The part of the answer to `hello` that has the terms of the last write, and of the last that a majority has. */
interface Hello {
  readonly lastWrite?: Partial<Record<'opTime' | 'majorityOpTime', { t: unknown }>>;
}

const fromMongoose = createRequire(createRequire(import.meta.url).resolve('mongoose'));
let applied = false;

/**
 * Holds back reads from a new primary until a write of its own term has reached a majority. Until then a majority read
 * can miss the last writes that the old primary acknowledged, and a sign-off could be refused for a cycle that exists.
 * It costs one `hello` for each election.
 */
export function installElectionBarrier(): void {
  if (applied) return;
  applied = true;
  const { prototype } = (
    fromMongoose('mongodb/lib/sdam/topology.js') as { Topology: { prototype: Topology } }
  ).Topology;
  const { selectServer } = prototype;
  const barriers = new WeakMap<Topology, { electionId: mongo.ObjectId; passed: Promise<void> }>();
  prototype.selectServer = async function (selector, options) {
    const server = await selectServer.call(this, selector, options);
    const { electionId } = server.description;
    if (!electionId || !READS.includes(options.operationName)) return server;
    let barrier = barriers.get(this);
    if (!barrier?.electionId.equals(electionId)) {
      barrier = { electionId, passed: untilTermIsCommitted(this.client) };
      barriers.set(this, barrier);
      barrier.passed.catch(() => barriers.delete(this));
    }
    await barrier.passed;
    return server;
  };
}

async function untilTermIsCommitted(client: mongo.MongoClient): Promise<void> {
  for (; ; await sleep(POLL_MS)) {
    const { lastWrite }: Hello = await client.db('admin').command({ hello: 1 });
    if (!lastWrite?.majorityOpTime || String(lastWrite.majorityOpTime.t) === String(lastWrite.opTime?.t))
      return;
  }
}
