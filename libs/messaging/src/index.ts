export { Rubbish, type CloudEvent } from './cloud-event.js';
export { Consumes, only, ownEvent, type Received } from './consumes.js';
export { KafkaTransport } from './kafka-transport.js';
export { externalEntryId, internalEntryId, systemActor } from './message-ids.js';
export { MessagingModule } from './messaging.module.js';
export { Outbox } from './outbox.js';
export { Publisher, type Outgoing } from './publisher.js';
export { Alarms, type Ring } from './alarms.js';
export { RedisConnections } from './redis.js';
