import { applyDecorators, Catch, UseFilters, type RpcExceptionFilter } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { throwError, type Observable } from 'rxjs';
import {
  boundedParse,
  describeIssues,
  type CountersignEvent,
  type MessageType,
  type Topic,
} from '#contracts';
import { InvalidMessageError, type CloudEvent } from './cloud-event.js';

export interface Received<Data> {
  readonly event: CloudEvent;
  readonly data: Data;
}

/** Validates an event and returns its data. @throws InvalidMessageError */
export type Decoder<Data> = (event: CloudEvent) => Data;

export interface Subscription {
  readonly topic: Topic;
  /** The consumer group's name, together with the topic. A new name starts again from the oldest message. */
  readonly group: string;
  readonly decode: Decoder<unknown>;
  /** The largest number of messages in a batch. Default 500. */
  readonly batchSize?: number;
  /**
   * How many batches, of different partitions, run at once, so that one is decided while another is stored.
   * Default 1.
   */
  readonly concurrency?: number;
  /** A pause after a small batch, so that low traffic is handled in fewer, larger batches. Default none. */
  readonly lingerMs?: number;
}

/**
 * Passes a handler's error on unchanged. Nest would replace it with its own, and the transport could not tell
 * what to retry.
 */
@Catch()
class RethrowFilter implements RpcExceptionFilter {
  catch(error: unknown): Observable<never> {
    return throwError(() => error);
  }
}

/**
 * Marks a controller's method as the handler of a topic. It gets `Received[]`, must be safe to repeat, and
 * must have made its work durable when it resolves.
 */
export function Consumes(subscription: Subscription): MethodDecorator {
  return applyDecorators(
    EventPattern<string>(`${subscription.group} ${subscription.topic}`, { subscription }),
    UseFilters(new RethrowFilter()),
  );
}

/** Returns the decoder for a topic that carries one message type. */
export function decodeAs<Data>({ type, data }: MessageType<Data>): Decoder<Data> {
  return (event) => {
    if (event.type !== type) throw new InvalidMessageError(`'type' must be ${type} on this topic`);
    if (!type.startsWith('countersign.internal.')) {
      const result = boundedParse(data, event.data);
      if ('code' in result) throw new InvalidMessageError(`'data' is not valid: ${result.message}`);
      return result.data;
    }
    const parsed = data.safeParse(event.data);
    if (!parsed.success)
      throw new InvalidMessageError(`'data' is not valid: ${describeIssues(parsed.error)}`);
    return parsed.data;
  };
}

/**
 * Decodes an event of `countersign.events` without validating its fields. Only the services write that topic,
 * and validation would cost more than the handling.
 */
export function decodeTrustedEvent(event: CloudEvent): CountersignEvent {
  if (typeof event.data !== 'object' || event.data === null)
    throw new InvalidMessageError("'data' must be an object");
  return event as CountersignEvent;
}
