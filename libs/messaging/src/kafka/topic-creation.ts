import kafkajs, { type Admin } from 'kafkajs';
import { messageOf, type Environment } from '#runtime';
import { protocolErrorOf, rootCauseOf } from './kafka-errors.js';

/** The replication factor at which a topic survives the loss of a broker, and still takes writes. */
export const SAFE_REPLICATION_FACTOR = 3;

const REMEDIES: Partial<Record<string, string>> = {
  INVALID_REPLICATION_FACTOR: 'start all the brokers, or lower KAFKA_REPLICATION_FACTOR',
  TOPIC_AUTHORIZATION_FAILED:
    'allow this client Create and Describe on them, or create them and allow Describe',
  POLICY_VIOLATION: "set KAFKA_PARTITIONS and KAFKA_REPLICATION_FACTOR to what the cluster's policy allows",
};

export function minInSyncReplicas(replicationFactor: number): number {
  return replicationFactor >= SAFE_REPLICATION_FACTOR ? 2 : 1;
}

/**
 * Creates topics with `KAFKA_REPLICATION_FACTOR` replicas. Without that setting they get three, or fewer only if Kafka
 * refuses three and no broker of `KAFKA_BROKERS` is missing.
 * @throws an error that names the topics, the cause and the remedy.
 */
export async function createTopics(admin: Admin, names: readonly string[], env: Environment): Promise<void> {
  const create = (replicationFactor: number): Promise<boolean> =>
    admin.createTopics({
      waitForLeaders: false,
      topics: names.map((topic) => ({
        topic,
        numPartitions: env.KAFKA_PARTITIONS,
        replicationFactor,
        configEntries: [{ name: 'min.insync.replicas', value: String(minInSyncReplicas(replicationFactor)) }],
      })),
    });
  try {
    await create(env.KAFKA_REPLICATION_FACTOR ?? SAFE_REPLICATION_FACTOR).catch(async (error: unknown) => {
      const tooFewBrokers = protocolErrorOf(refusalsIn(error)[0]) === 'INVALID_REPLICATION_FACTOR';
      if (!tooFewBrokers || env.KAFKA_REPLICATION_FACTOR !== undefined) throw error;
      const { brokers } = await admin.describeCluster();
      if (brokers.length < env.KAFKA_BROKERS.length) throw error;
      await create(Math.min(brokers.length, SAFE_REPLICATION_FACTOR));
    });
  } catch (error) {
    throw new Error(describeFailure(error, names), { cause: error });
  }
}

/** The brokers' error for each topic that they did not create. Another replica may have created the rest. */
function refusalsIn(error: unknown): (Error | string)[] {
  const cause = rootCauseOf(error);
  const errors = cause instanceof kafkajs.KafkaJSAggregateError ? cause.errors : [];
  return errors.filter((one) => protocolErrorOf(one) !== 'TOPIC_ALREADY_EXISTS');
}

function describeFailure(error: unknown, names: readonly string[]): string {
  const refusals = refusalsIn(error);
  const refused = refusals.flatMap((one) =>
    one instanceof Error && 'topic' in one ? String(one.topic) : [],
  );
  const cause = refusals[0] ?? rootCauseOf(error);
  const code = protocolErrorOf(cause);
  const reason = code ? `${code}: ${messageOf(cause)}` : messageOf(cause);
  const remedy = REMEDIES[code ?? ''] ?? "see the brokers' logs, or create them yourself";
  return `the topics ${(refused.length > 0 ? refused : names).join(', ')} cannot be created (${reason}): ${remedy}`;
}
