export { MessageTooLargeError } from './claim-checks/claim-check.repository.js';
export type { AggregateDefinition } from './commands/aggregate-definition.js';
export { CommandHandler, type Decided } from './commands/command-handler.js';
export { CommandHandlerModule } from './commands/command-handler.module.js';
export { externalEntryId, internalEntryId, systemActor } from './commands/message-ids.js';
export {
  DeadLetterRepository,
  type FailedCommand,
  type StoredDeadLetter,
} from './dead-letters/dead-letter.repository.js';
export { COMMAND_FAILED, failureMessage } from './dead-letters/refusal-event.js';
export { InvalidMessageError } from './kafka/cloud-event.js';
export { ConsumerProgress } from './kafka/consumer-progress.js';
export { Consumes, decodeAs, decodeTrustedEvent, type Received } from './kafka/consumes.decorator.js';
export { KafkaTransport } from './kafka/kafka-transport.js';
export { Publisher, type OutgoingMessage } from './kafka/publisher.js';
export { MessagingModule } from './messaging.module.js';
export { republishEvents } from './outbox/republish-events.js';
export { JobScheduler } from './redis/job-scheduler.js';
export { NoticePublisher, NoticeSubscriber } from './redis/notice-pub-sub.js';
export { RedisConnections } from './redis/redis-connections.js';
export { RedisModule } from './redis/redis.module.js';
