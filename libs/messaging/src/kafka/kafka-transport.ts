import { Injectable } from '@nestjs/common';
import { Server, type CustomTransportStrategy, type MessageHandler } from '@nestjs/microservices';
import { isObservable, lastValueFrom } from 'rxjs';
import { Health, Logger, AppConfig } from '#runtime';
import { BatchHandler } from './batch-handler.js';
import { KafkaConnection } from './kafka-connection.js';
import type { Received, Subscription } from './consumes.decorator.js';
import { TopicConsumer } from './topic-consumer.js';

/**
 * A Nest transport that delivers Kafka messages in batches, and sends bad ones to the dead letters. Nest's own
 * delivers one message at a time, and retries a bad one for ever.
 */
@Injectable()
export class KafkaTransport extends Server implements CustomTransportStrategy {
  private consumers: TopicConsumer[] = [];

  constructor(
    private readonly connection: KafkaConnection,
    private readonly batches: BatchHandler,
    private readonly config: AppConfig,
    private readonly health: Health,
    private readonly appLogger: Logger,
  ) {
    super();
  }

  listen(callback: (error?: unknown) => void): void {
    const { connection, batches, health, appLogger: logger } = this;
    this.consumers = [...this.messageHandlers.values()].map((handler) => {
      const delivery = {
        subscription: handler.extras?.subscription as Subscription,
        handle: toPromiseHandler(handler),
      };
      return new TopicConsumer(delivery, { connection, batches, env: this.config.env, health, logger });
    });
    Promise.all(this.consumers.map((consumer) => consumer.start())).then(() => callback(), callback);
  }

  async close(): Promise<void> {
    await Promise.all(this.consumers.map((consumer) => consumer.stop()));
  }

  on(): never {
    throw new Error('this transport has no events of its own');
  }

  unwrap(): never {
    throw new Error('this transport does not hand out its consumers');
  }
}

/** Wraps a Nest handler so that a failure rejects. Nest resolves even then, to an Observable that holds the error. */
function toPromiseHandler(
  handler: MessageHandler<unknown, unknown, unknown>,
): (messages: readonly Received<unknown>[]) => Promise<void> {
  return async (messages) => {
    const result = await handler(messages, {});
    if (isObservable(result)) await lastValueFrom(result, { defaultValue: null });
  };
}
