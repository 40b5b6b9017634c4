import { createRequire } from 'node:module';
import kafkajs from 'kafkajs';
import { protocolErrorOf } from './kafka-errors.js';

const require = createRequire(import.meta.url);

interface Broker {
  readonly connectionPool: {
    readonly pool: { readonly requestQueue: { readonly inflight: Map<number, unknown> } }[];
  };
}

interface BrokerPool {
  readonly brokers: Record<string, Broker>;
  findBroker(options: { nodeId: string }): Promise<Broker>;
  findConnectedBroker: (this: BrokerPool) => Promise<Broker>;
  withBroker: <Result>(
    this: BrokerPool,
    request: (target: { nodeId: string; broker: Broker }) => Promise<Result>,
  ) => Promise<Result>;
}

interface ConsumerGroup {
  /** One object for the life of a consumer. The group is made anew at each restart. */
  readonly cluster: object;
  memberId: string | null;
  connect: (this: ConsumerGroup) => Promise<void>;
  /** Replaced at each join. */
  readonly offsetManager: object;
  commitOffsets: (this: ConsumerGroup, offsets: unknown) => Promise<void>;
  heartbeat: (this: ConsumerGroup, options: unknown) => Promise<void>;
  joinAndSync: (this: ConsumerGroup) => Promise<void>;
  recoverFromFetch: (this: ConsumerGroup, error: unknown) => Promise<void>;
}

interface Runner {
  readonly running: boolean;
  readonly fetchManager: { stop(): Promise<void> };
  fetch: (this: Runner, nodeId: string) => Promise<unknown[]>;
}

let applied = false;

/** Patches how kafkajs behaves when it loses a broker or a topic. */
export function patchFailover(): void {
  if (applied) return;
  applied = true;
  const pool = require('kafkajs/src/cluster/brokerPool.js') as { prototype: BrokerPool };
  const group = require('kafkajs/src/consumer/consumerGroup.js') as { prototype: ConsumerGroup };
  const runner = require('kafkajs/src/consumer/runner.js') as { prototype: Runner };
  askAnyBroker(pool.prototype);
  stopLateFetchers(runner.prototype);
  keepMemberId(group.prototype);
  joinOnceAtATime(group.prototype);
  rejoinAfterRefusedCommit(group.prototype);
  restartOnDeletedTopic(group.prototype);
}

/**
 * Sends a request that any broker can answer to the least busy one, and after a failure to the next. kafkajs picks a
 * frozen broker as often as any other, gives up at the first that it cannot connect to, and hides the brokers' errors.
 */
function askAnyBroker(prototype: BrokerPool): void {
  const { findConnectedBroker } = prototype;
  prototype.findConnectedBroker = function () {
    return this.withBroker(({ broker }) => Promise.resolve(broker)).catch(() =>
      findConnectedBroker.call(this),
    );
  };
  prototype.withBroker = async function (request) {
    const errors: unknown[] = [];
    for (const { nodeId } of leastBusyFirst(this)) {
      try {
        return await request({ nodeId, broker: await this.findBroker({ nodeId }) });
      } catch (error) {
        errors.push(error);
      }
    }
    const failure: unknown =
      errors.find(protocolErrorOf) ?? errors[0] ?? new kafkajs.KafkaJSError('no broker is known');
    throw failure;
  };
}

/** Orders the brokers by their unanswered requests, and equals at random. Fetches have a second connection, and do not count. */
function leastBusyFirst({ brokers }: BrokerPool): { nodeId: string; broker: Broker }[] {
  const openRequests = (broker: Broker): number =>
    broker.connectionPool.pool[0]?.requestQueue.inflight.size ?? 0;
  return Object.entries(brokers)
    .map(([nodeId, broker]) => ({ nodeId, broker, rank: openRequests(broker) + Math.random() }))
    .sort((one, other) => one.rank - other.rank);
}

/**
 * Rejoins a group under the same member id after a restart, if the consumer could not leave it. Under a new id, the
 * group would stand still until the session of the old one has expired.
 */
function keepMemberId(prototype: ConsumerGroup): void {
  const { connect } = prototype;
  const previous = new WeakMap<object, ConsumerGroup>();
  prototype.connect = function () {
    this.memberId ??= previous.get(this.cluster)?.memberId ?? null;
    previous.set(this.cluster, this);
    return connect.call(this);
  };
}

/**
 * Restarts a consumer whose topic is gone. kafkajs would retry the fetch at its old offset, and so skip the first
 * messages of a new topic of the same name.
 */
function restartOnDeletedTopic(prototype: ConsumerGroup): void {
  const { recoverFromFetch } = prototype;
  prototype.recoverFromFetch = function (error) {
    return recoverFromFetch.call(this, error).catch((failure: unknown) => {
      if (!(error instanceof Error) || protocolErrorOf(error) !== 'UNKNOWN_TOPIC_OR_PARTITION') throw failure;
      // The wrapper ends kafkajs's retries, and its retriable cause makes kafkajs restart the consumer.
      throw Object.assign(new kafkajs.KafkaJSNonRetriableError(error), { cause: error });
    });
  };
}

/**
 * Stops fetchers that start after their consumer has stopped, as they do if the list of brokers changes at that
 * moment. They would loop without ever yielding, and so hang the process.
 */
function stopLateFetchers(prototype: Runner): void {
  const { fetch } = prototype;
  prototype.fetch = function (nodeId) {
    if (!this.running) void this.fetchManager.stop();
    return fetch.call(this, nodeId);
  };
}

/**
 * Lets concurrent calls share one join. When leaders move, the fetcher of each broker rejoins the group, and the join
 * that ends last can leave the consumer with an old generation, under which every commit is refused.
 */
function joinOnceAtATime(prototype: ConsumerGroup): void {
  const { joinAndSync } = prototype;
  const joins = new WeakMap<ConsumerGroup, Promise<void>>();
  prototype.joinAndSync = function () {
    const join = joins.get(this) ?? joinAndSync.call(this).finally(() => joins.delete(this));
    joins.set(this, join);
    return join;
  };
}

/**
 * Fails the next heartbeat with the error of a commit that needs a new join, so that the consumer rejoins. kafkajs acts
 * only on a heartbeat's errors, and after a coordinator has moved, heartbeats can pass while every commit is refused.
 */
function rejoinAfterRefusedCommit(prototype: ConsumerGroup): void {
  const { commitOffsets, heartbeat } = prototype;
  const needsJoin = ['NOT_COORDINATOR_FOR_GROUP', 'ILLEGAL_GENERATION'];
  const refusals = new WeakMap<object, Error>();
  prototype.commitOffsets = function (offsets) {
    const { offsetManager } = this;
    return commitOffsets.call(this, offsets).catch((error: unknown) => {
      if (error instanceof Error && needsJoin.includes(protocolErrorOf(error) ?? ''))
        refusals.set(offsetManager, error);
      throw error;
    });
  };
  prototype.heartbeat = function (options) {
    const refusal = refusals.get(this.offsetManager);
    return refusal ? Promise.reject(refusal) : heartbeat.call(this, options);
  };
}
