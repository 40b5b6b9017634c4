import { Global, Module } from '@nestjs/common';
import { Health, Log, Settings } from '#runtime';
import { DeadLetterStore, Parcels, StorageModule } from '#storage';
import { BatchHandler } from './batch-handler.js';
import { Cluster } from './cluster.js';
import { DeadLetters } from './dead-letters.js';
import { KafkaTransport } from './kafka-transport.js';
import { Publisher } from './publisher.js';

async function connect(settings: Settings, health: Health, log: Log): Promise<Cluster> {
  const cluster = new Cluster(settings.env, log);
  await cluster.prepare();
  health.watch('kafka', () => cluster.ping());
  return cluster;
}

@Global()
@Module({
  imports: [StorageModule],
  providers: [
    { provide: Cluster, useFactory: connect, inject: [Settings, Health, Log] },
    Parcels,
    DeadLetterStore,
    Publisher,
    DeadLetters,
    BatchHandler,
    KafkaTransport,
  ],
  exports: [Publisher, KafkaTransport, DeadLetterStore],
})
export class MessagingModule {}
