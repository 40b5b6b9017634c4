import { Global, Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { DatabaseModule } from '#database';
import { AppConfig, Health, Logger } from '#runtime';
import { CLAIM_CHECKS, ClaimCheckRepository } from './claim-checks/claim-check.repository.js';
import { DeadLetterRepository } from './dead-letters/dead-letter.repository.js';
import { DeadLetterService } from './dead-letters/dead-letter.service.js';
import { BatchHandler } from './kafka/batch-handler.js';
import { ConsumerProgress } from './kafka/consumer-progress.js';
import { KafkaConnection } from './kafka/kafka-connection.js';
import { KafkaTransport } from './kafka/kafka-transport.js';
import { Publisher } from './kafka/publisher.js';
import { TopicProvisioner } from './kafka/topic-provisioner.js';

async function connect(config: AppConfig, health: Health, logger: Logger): Promise<KafkaConnection> {
  const connection = new KafkaConnection(config.env, logger);
  await connection.connect();
  health.addCheck('kafka', () => connection.isWritable());
  return connection;
}

@Global()
@Module({
  imports: [DatabaseModule, MongooseModule.forFeature([CLAIM_CHECKS])],
  providers: [
    { provide: KafkaConnection, useFactory: connect, inject: [AppConfig, Health, Logger] },
    TopicProvisioner,
    ClaimCheckRepository,
    DeadLetterRepository,
    Publisher,
    DeadLetterService,
    BatchHandler,
    KafkaTransport,
    ConsumerProgress,
  ],
  exports: [Publisher, ConsumerProgress, KafkaTransport, DeadLetterRepository],
})
export class MessagingModule {}
