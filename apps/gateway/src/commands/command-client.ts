import { Injectable } from '@nestjs/common';
import type { MessageType, Topic } from '#contracts';
import type { HistoryEntry, HistoryQueries } from '#database';
import { internalEntryId, Publisher } from '#messaging';
import type { WriteContext } from '../http/api-request.js';
import { CommandPendingError, unavailable } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { CommandFailures } from './command-failures.js';
import { CommandResultPoller } from './command-result.poller.js';
import { requireAccepted } from './require-accepted.js';

/** The CloudEvent `source` of the gateway's messages. */
export const SOURCE = '/countersign/gateway';

/** How the gateway learns and shows the result of a command on one kind of aggregate. */
export interface CommandTarget<Command, View> {
  readonly history: HistoryQueries<Command>;
  /** Answers 404 if the caller may not know that the entry's aggregate exists. */
  checkVisible?(entry: HistoryEntry<Command>, caller: Caller): Promise<void>;
  viewOf(key: string, caller: Caller): Promise<View>;
}

export interface CommandMessage<Data> {
  readonly topic: Topic;
  readonly messageType: MessageType<Data>;
  /** The aggregate's id. */
  readonly key: string;
  readonly data: Data;
}

/** Sends a command to the service that owns its aggregate, and waits for the result. The gateway decides nothing itself. */
@Injectable()
export class CommandClient {
  private readonly pollers = new Map<object, CommandResultPoller>();

  constructor(
    private readonly publisher: Publisher,
    private readonly failures: CommandFailures,
  ) {}

  /** Resolves to the aggregate as it stands after the command. A refusal, failure or timeout is thrown as its HTTP answer. */
  async send<Command, View, Data>(
    target: CommandTarget<Command, View>,
    { caller, requestId, fingerprint, deadline }: WriteContext,
    { topic, messageType, key, data }: CommandMessage<Data>,
  ): Promise<View> {
    const time = new Date().toISOString();
    const event = { id: requestId, source: SOURCE, type: messageType.type, time, data };
    const commandId = internalEntryId(event);
    let published = false;
    const roundTrip = async (): Promise<View> => {
      await this.publisher.publish(topic, [{ key, event }], deadline.signal);
      published = true;
      const entry = this.pollerFor(target.history).waitFor(commandId, deadline.remainingWaitMs);
      const result = await this.failures.watch(commandId, time, entry);
      // The aggregate may have been created as restricted while the command was in transit.
      if (result?.entry.refusal) await target.checkVisible?.(result, caller);
      return target.viewOf(requireAccepted(result, commandId, fingerprint).key, caller);
    };
    return deadline.limitCommand(roundTrip, () =>
      published ? new CommandPendingError(commandId, fingerprint) : unavailable(),
    );
  }

  private pollerFor<Command>(history: HistoryQueries<Command>): CommandResultPoller<Command> {
    const poller = this.pollers.get(history) ?? new CommandResultPoller<unknown>(history);
    this.pollers.set(history, poller);
    return poller as CommandResultPoller<Command>;
  }
}
