import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Admin } from 'kafkajs';
import { AppConfig, Logger, messageOf, PeriodicTasks, SetupError } from '#runtime';
import { KafkaConnection } from './kafka-connection.js';
import { protocolErrorOf } from './kafka-errors.js';
import { createTopics, SAFE_REPLICATION_FACTOR } from './topic-creation.js';

/** How often a start tries, for brokers that are still joining the cluster, and for the leaders of new topics. */
const START_TRIES = 12;
const CHECK_MS = 3_000;

/** Creates the topics that are missing: at the start, and whenever one is deleted. */
@Injectable()
export class TopicProvisioner implements OnModuleInit {
  private missingAtLastCheck = false;

  constructor(
    private readonly connection: KafkaConnection,
    private readonly config: AppConfig,
    private readonly logger: Logger,
    private readonly tasks: PeriodicTasks,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.provision();
    this.tasks.register(CHECK_MS, 'create deleted topics again', () => this.recreateDeleted());
  }

  private async provision(): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        await this.connection.withNewAdmin((admin) => this.createMissing(admin));
        return await this.warnOfFewReplicas();
      } catch (error) {
        if (tries === START_TRIES) throw new SetupError(`Kafka is not ready: ${messageOf(error)}`);
        await sleep(50 * tries);
      }
    }
  }

  private async warnOfFewReplicas(): Promise<void> {
    const topics = (await this.connection.describeTopics())
      .filter(({ partitions }) =>
        partitions.some(({ replicas }) => replicas.length < SAFE_REPLICATION_FACTOR),
      )
      .map(({ name }) => name);
    if (topics.length > 0)
      this.logger.warn('topics have fewer than three replicas, so the loss of a broker can lose messages', {
        topics,
      });
  }

  /** Acts only on the second check that misses a topic, by which time its consumers have dropped their offsets. */
  private async recreateDeleted(): Promise<void> {
    const missedBefore = this.missingAtLastCheck;
    // Any other failure is an outage, which the broker monitor and the readiness check report.
    this.missingAtLastCheck = await this.connection.describeTopics().then(
      () => false,
      (error: unknown) => protocolErrorOf(error) === 'UNKNOWN_TOPIC_OR_PARTITION',
    );
    if (!missedBefore || !this.missingAtLastCheck) return;
    const topics = await this.connection.withNewAdmin((admin) => this.createMissing(admin));
    this.missingAtLastCheck = false;
    if (topics.length > 0)
      this.logger.error('topics were deleted, and have been created again; their messages are lost', {
        topics,
      });
  }

  private async createMissing(admin: Admin): Promise<string[]> {
    const existing = new Set(await admin.listTopics());
    const missing = this.connection.topicNames.filter((name) => !existing.has(name));
    if (missing.length > 0) await createTopics(admin, missing, this.config.env);
    return missing;
  }
}
