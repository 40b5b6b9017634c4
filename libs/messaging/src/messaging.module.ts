import { Global, Module } from '@nestjs/common';
import { Health, Logger, AppConfig } from '#runtime';
import { DeadLetterRepository, ClaimCheckRepository, DatabaseModule } from '#storage';
import { BatchHandler } from './kafka/batch-handler.js';
import { KafkaConnection } from './kafka/kafka-connection.js';
import { DeadLetterService } from './dead-letters/dead-letter.service.js';
import { KafkaTransport } from './kafka/kafka-transport.js';
import { Publisher } from './kafka/publisher.js';

async function connect(config: AppConfig, health: Health, logger: Logger): Promise<KafkaConnection> {
  const connection = new KafkaConnection(config.env, logger);
  await connection.prepare();
  health.addCheck('kafka', () => connection.ping());
  return connection;
}

@Global()
@Module({
  imports: [DatabaseModule],
  providers: [
    { provide: KafkaConnection, useFactory: connect, inject: [AppConfig, Health, Logger] },
    ClaimCheckRepository,
    DeadLetterRepository,
    Publisher,
    DeadLetterService,
    BatchHandler,
    KafkaTransport,
  ],
  exports: [Publisher, KafkaTransport, DeadLetterRepository],
})
export class MessagingModule {}
