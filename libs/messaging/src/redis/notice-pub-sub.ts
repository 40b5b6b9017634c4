import { Injectable } from '@nestjs/common';
import type { Redis } from 'ioredis';
import { AppConfig } from '#runtime';
import { RedisConnections } from './redis-connections.js';

/** Tells every gateway replica that some users have new notices. If a ring is lost, their streams only look a little later. */
@Injectable()
export class NoticePubSub {
  private readonly channel: string;
  private publisher: Redis | undefined;

  constructor(
    private readonly redis: RedisConnections,
    config: AppConfig,
  ) {
    this.channel = `${config.env.COUNTERSIGN_PREFIX}.notices`;
  }

  connectToRing(): void {
    this.publisher = this.redis.createFailFastClient();
  }

  publish(userIds: readonly string[]): void {
    // No user's id has a space in it.
    if (userIds.length > 0) this.publisher?.publish(this.channel, userIds.join(' ')).catch(() => 0);
  }

  subscribe(onRing: (userId: string) => void): void {
    const subscriber = this.redis
      .createBlockingClient()
      .on('message', (_: string, userIds: string) => userIds.split(' ').forEach(onRing));
    subscriber.subscribe(this.channel).catch(() => 0);
  }
}
