import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Redis, type RedisOptions } from 'ioredis';
import { Logger, AppConfig } from '#runtime';

/**
 * Creates Redis connections, and closes them with the service. Redis only triggers work, so start-up does not
 * wait for it.
 */
@Injectable()
export class RedisConnections implements OnApplicationShutdown {
  private readonly connections: Redis[] = [];

  constructor(
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {}

  /** Creates a client whose commands fail at once while Redis is down. */
  createFailFastClient(): Redis {
    return this.open({ enableOfflineQueue: false, commandTimeout: 2_000 });
  }

  /** Creates a client whose commands wait for Redis to come back, as a BullMQ worker and a subscriber need. */
  createBlockingClient(): Redis {
    return this.open({ maxRetriesPerRequest: null });
  }

  private open(
    options: Pick<RedisOptions, 'enableOfflineQueue' | 'commandTimeout' | 'maxRetriesPerRequest'>,
  ): Redis {
    const connection = new Redis(this.config.env.REDIS_URL, options);
    let outageLogged = false;
    connection.on('ready', () => (outageLogged = false));
    connection.on('error', (error) => {
      if (!outageLogged) this.logger.warn('Redis cannot be reached; will keep trying', { error });
      outageLogged = true;
    });
    this.connections.push(connection);
    return connection;
  }

  onApplicationShutdown(): void {
    for (const connection of this.connections) connection.disconnect();
  }
}
