import { metrics, type Logger } from '#runtime';
import type { KafkaConnection } from './kafka-connection.js';

/** Reports one consumer's lag on the partitions that are assigned to it. */
export class ConsumerLag {
  /** The first unhandled offset of each assigned partition. Null until the first batch arrives. */
  private positions = new Map<number, number | null>();
  private refreshing = false;

  constructor(
    private readonly topic: string,
    private readonly groupId: string,
    private readonly connection: KafkaConnection,
    private readonly logger: Logger,
  ) {}

  /** Resets the gauges after a rebalance, since the old partitions may now belong to another replica. */
  assign(partitions: readonly number[]): void {
    for (const partition of this.positions.keys()) metrics.lag.remove({ topic: this.topic, partition });
    this.positions = new Map(partitions.map((partition) => [partition, null]));
  }

  report(partition: number, position: number, end: number): void {
    if (!this.positions.has(partition)) return;
    this.positions.set(partition, position);
    metrics.lag.set({ topic: this.topic, partition }, Math.max(0, end - position));
  }

  /**
   * Updates the lag from the broker's offsets. Nothing is fetched while a batch is being handled, so only the
   * broker knows the backlog.
   */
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
