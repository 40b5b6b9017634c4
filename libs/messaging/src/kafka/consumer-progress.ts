import { Injectable } from '@nestjs/common';
import type { Subscription } from './consumes.decorator.js';
import { KafkaConnection, type Backlog } from './kafka-connection.js';

/** Tells when consumer groups have handled the messages that were on their topics at some moment. */
@Injectable()
export class ConsumerProgress {
  constructor(private readonly connection: KafkaConnection) {}

  /** Notes where the topics end now. The function that it returns tells whether the groups have committed that far. */
  async mark(
    subscriptions: readonly Pick<Subscription, 'group' | 'topic'>[],
  ): Promise<() => Promise<boolean>> {
    const { connection } = this;
    const backlogs = (): Promise<Backlog[][]> =>
      Promise.all(
        subscriptions.map(({ group, topic }) =>
          connection.backlogsOf(connection.nameOf(topic), connection.groupIdOf(group, topic)),
        ),
      );
    const marked = await backlogs();
    return async () =>
      (await backlogs()).every((partitions, at) =>
        partitions.every(({ partition, from, end }) => {
          const mark = marked[at]?.find((one) => one.partition === partition)?.end ?? 0;
          // A topic that has been created again ends before its mark.
          return from >= Math.min(mark, end);
        }),
      );
  }
}
