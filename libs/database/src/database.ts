import mongoose, { type Connection, type mongo } from 'mongoose';
import { messageOf, SetupError } from '#runtime';
import type { CollectionDefinition, ReadOnlyCollection, StoredDocument } from './collection-definition.js';
import { installElectionBarrier } from './election-barrier.js';
import { patchMongoDriver } from './mongo-driver-patch.js';

/**
 * The transaction timeout. It is well under Kafka's rebalance timeout, which the driver's default of two minutes
 * would outlast.
 */
const TRANSACTION_MS = 20_000;

/**
 * The driver's options for watching the members, unless the URL sets them. It gives up the operations on a silent
 * member after the sum of the two, which must be less than the ten seconds that an election takes to begin.
 */
const MONITORING = { heartbeatFrequencyMS: 2_000, connectTimeoutMS: 6_000 };

/** A scheduled job: the id of the document that it is for, and its due time. */
export interface DueJob {
  readonly id: string;
  readonly dueAt: Date;
}

export type TransactionSession = mongo.ClientSession;

export class Database {
  private constructor(
    readonly connection: Connection,
    readonly db: mongo.Db,
  ) {}

  /** Reads and writes at `majority`, so that nothing is acknowledged or acted on that a failover could undo. */
  static async connect(url: string): Promise<Database> {
    patchMongoDriver();
    installElectionBarrier();
    const namesDatabase = /^[^/]+\/\/[^/]+\/[^?]/.test(url);
    const options = {
      ...(!namesDatabase && { dbName: 'countersign' }),
      ...Object.fromEntries(
        Object.entries(MONITORING).filter(([name]) => !new RegExp(`[?&]${name}=`, 'i').test(url)),
      ),
      writeConcern: { w: 'majority' as const },
      readConcernLevel: 'majority' as const,
      serverSelectionTimeoutMS: 10_000,
      ignoreUndefined: true,
      autoIndex: false,
      autoCreate: false,
      bufferCommands: false,
    };
    const connection = await mongoose
      .createConnection(url, options)
      .asPromise()
      .catch((error: unknown) => {
        throw new SetupError(`MongoDB cannot be reached (${messageOf(error)}): check MONGO_URL`);
      });
    // The driver reconnects by itself. An outage shows in the operations that fail meanwhile.
    connection.on('error', () => undefined);
    const db = connection.getClient().db(connection.name);
    const hello = await db.command({ hello: 1 });
    if (hello.setName === undefined && hello.msg !== 'isdbgrid') {
      await connection.close();
      throw new SetupError(
        'the MongoDB at MONGO_URL is a standalone, which has no transactions: run it as a replica set (one member will do)',
      );
    }
    return new Database(connection, db);
  }

  /** The driver's handle on a collection, for its owner's repository. */
  collection<Doc extends StoredDocument>({ name }: CollectionDefinition<Doc>): mongo.Collection<Doc> {
    return this.db.collection<Doc>(name);
  }

  /** A handle that cannot write, for query classes. */
  readOnly<Doc extends StoredDocument>(definition: CollectionDefinition<Doc>): ReadOnlyCollection<Doc> {
    return this.collection(definition);
  }

  /**
   * Runs `work` in a transaction. It may run more than once, and must pass the session to each operation, one at
   * a time.
   */
  transaction<Result>(work: (session: TransactionSession) => Promise<Result>): Promise<Result> {
    return this.connection
      .getClient()
      .withSession((session) =>
        session.withTransaction(work, { timeoutMS: TRANSACTION_MS, readConcern: 'local' }),
      );
  }

  async ping(): Promise<void> {
    await this.db.command({ ping: 1 });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.connection.close();
  }
}
