import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Redis, type RedisOptions } from 'ioredis';
import { Log, Settings } from '#runtime';

/** Connections to Redis, closed with the service. Redis only wakes work up, so nothing waits for it. */
@Injectable()
export class RedisConnections implements OnApplicationShutdown {
  private readonly connections: Redis[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  /** Its commands fail at once while Redis is away. */
  impatient(): Redis {
    return this.open({ enableOfflineQueue: false, commandTimeout: 2_000 });
  }

  /** Its commands wait for Redis to come back, as a BullMQ worker and a subscriber need. */
  patient(): Redis {
    return this.open({ maxRetriesPerRequest: null });
  }

  private open(
    options: Pick<RedisOptions, 'enableOfflineQueue' | 'commandTimeout' | 'maxRetriesPerRequest'>,
  ): Redis {
    const connection = new Redis(this.settings.env.REDIS_URL, options);
    let told = false;
    connection.on('ready', () => (told = false));
    connection.on('error', (error) => {
      if (!told) this.log.warn('Redis cannot be reached; will keep trying', { error });
      told = true;
    });
    this.connections.push(connection);
    return connection;
  }

  onApplicationShutdown(): void {
    for (const connection of this.connections) connection.disconnect();
  }
}
