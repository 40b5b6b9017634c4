import { Injectable, type OnModuleInit } from '@nestjs/common';

import { AppConfig } from '#runtime';
import { RedisConnections, type RedisClient } from './redis-connections.js';

const channelOf = ({ env }: AppConfig): string => `${env.COUNTERSIGN_PREFIX}.notices`;

/** Tells every gateway replica which users have new notices. A lost message only delays their streams until the next poll. */
@Injectable()
export class NoticePublisher implements OnModuleInit {
  private client: RedisClient | undefined;

  constructor(
    private readonly redis: RedisConnections,
    private readonly config: AppConfig,
  ) {}

  onModuleInit(): void {
    this.client = this.redis.failFastClient();
  }

  publish(userIds: readonly string[]): void {
    // No user's id has a space in it.
    if (userIds.length > 0) this.client?.publish(channelOf(this.config), userIds.join(' ')).catch(() => 0);
  }
}

/** Receives what `NoticePublisher` sends. */
@Injectable()
export class NoticeSubscriber {
  constructor(
    private readonly redis: RedisConnections,
    private readonly config: AppConfig,
  ) {}

  subscribe(onNotice: (userId: string) => void): void {
    const client = this.redis
      .createBlockingClient()
      .on('message', (_: string, userIds: string) => userIds.split(' ').forEach(onNotice));
    client.subscribe(channelOf(this.config)).catch(() => 0);
  }
}
