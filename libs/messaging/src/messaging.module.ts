import { Global, Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { DatabaseModule } from '#database';
import { AppConfig, Health, Logger } from '#runtime';
import { CLAIM_CHECKS, ClaimCheckRepository } from './claim-checks/claim-check.repository.js';
import { DeadLetterRepository } from './dead-letters/dead-letter.repository.js';
import { DeadLetterService } from './dead-letters/dead-letter.service.js';
import { BatchHandler } from './kafka/batch-handler.js';
import { KafkaConnection } from './kafka/kafka-connection.js';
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
  imports: [DatabaseModule, MongooseModule.forFeature([CLAIM_CHECKS])],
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
