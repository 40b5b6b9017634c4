import { metrics, type Logger } from '#runtime';
import type { KafkaConnection } from './kafka-connection.js';

/** Reports how far one consumer is behind, on the partitions that are its own. */
export class ConsumerLag {
  /** For each of them, the first offset that is not yet handled. Null until a batch has shown it. */
  private positions = new Map<number, number | null>();
  private refreshing = false;

  constructor(
    private readonly topic: string,
    private readonly groupId: string,
    private readonly connection: KafkaConnection,
    private readonly logger: Logger,
  ) {}

  /** After a rebalance, the old partitions may be another replica's. */
  assign(partitions: readonly number[]): void {
    for (const partition of this.positions.keys()) metrics.lag.remove({ topic: this.topic, partition });
    this.positions = new Map(partitions.map((partition) => [partition, null]));
  }

  report(partition: number, position: number, end: number): void {
    if (!this.positions.has(partition)) return;
    this.positions.set(partition, position);
    metrics.lag.set({ topic: this.topic, partition }, Math.max(0, end - position));
  }

  /** Nothing is fetched while a batch is in hand, so only the broker knows what piles up, on any of the partitions. */
  async refreshFromBroker(): Promise<void> {
    if (this.refreshing) return;
    this.refreshing = true;
    const { topic, positions } = this;
    try {
      const backlogs = await this.connection.backlogsOf(topic, this.groupId);
      if (positions !== this.positions) return;
      for (const { partition, from, end } of backlogs)
        this.report(partition, positions.get(partition) ?? from, end);
    } catch (error) {
      this.logger.debug('the lag could not be measured', { topic, error });
    } finally {
      this.refreshing = false;
    }
  }
}
