import { Injectable } from '@nestjs/common';
import type { Redis } from 'ioredis';
import { Settings } from '#runtime';
import { RedisConnections } from './redis.js';

/** Tells every gateway replica that some users have new notices. If a ring is lost, their streams only look a little later. */
@Injectable()
export class NoticeBell {
  private readonly channel: string;
  private publisher: Redis | undefined;

  constructor(
    private readonly redis: RedisConnections,
    settings: Settings,
  ) {
    this.channel = `${settings.env.COUNTERSIGN_PREFIX}.notices`;
  }

  connectToRing(): void {
    this.publisher = this.redis.impatient();
  }

  ring(userIds: readonly string[]): void {
    // No user's id has a space in it.
    if (userIds.length > 0) this.publisher?.publish(this.channel, userIds.join(' ')).catch(() => 0);
  }

  listen(onRing: (userId: string) => void): void {
    const subscriber = this.redis
      .patient()
      .on('message', (_: string, userIds: string) => userIds.split(' ').forEach(onRing));
    subscriber.subscribe(this.channel).catch(() => 0);
  }
}
