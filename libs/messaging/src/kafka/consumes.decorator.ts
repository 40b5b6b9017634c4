import { applyDecorators, Catch, UseFilters, type RpcExceptionFilter } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { throwError, type Observable } from 'rxjs';
import { describeIssues, type CountersignEvent, type MessageType, type Topic } from '#contracts';
import { InvalidMessageError, type CloudEvent } from './cloud-event.js';

export interface Received<Data> {
  readonly event: CloudEvent;
  readonly data: Data;
}

/** Checks an event and gives its data. @throws Rubbish */
export type Decoder<Data> = (event: CloudEvent) => Data;

export interface Subscription {
  readonly topic: Topic;
  /** With the topic's name, this names the consumer group. A new name starts again from the oldest message. */
  readonly group: string;
  readonly decode: Decoder<unknown>;
  /** The most messages to hand over at once. */
  readonly batchSize?: number;
  /** Batches in hand at once, of different partitions, so that one is decided while another is stored. Default 1. */
  readonly concurrency?: number;
  /** A pause after a batch that was not full, so that a trickle is handled in fewer, larger ones. */
  readonly lingerMs?: number;
}

/** Nest would otherwise hide a handler's error behind one of its own, and the transport could not tell what to retry. */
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

/** For a topic that carries one type of message. */
export function decodeAs<Data>({ type, data }: MessageType<Data>): Decoder<Data> {
  return (event) => {
    if (event.type !== type) throw new InvalidMessageError(`'type' must be ${type} on this topic`);
    const parsed = data.safeParse(event.data);
    if (!parsed.success)
      throw new InvalidMessageError(`'data' is not valid: ${describeIssues(parsed.error)}`);
    return parsed.data;
  };
}

/** For `countersign.events`, which only the services write. Checking each field there would cost more than handling it. */
export function decodeTrustedEvent(event: CloudEvent): CountersignEvent {
  if (typeof event.data !== 'object' || event.data === null)
    throw new InvalidMessageError("'data' must be an object");
  return event as CountersignEvent;
}
