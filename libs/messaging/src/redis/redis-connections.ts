import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { Logger, AppConfig } from '#runtime';

export type RedisClient = Redis | Cluster;
type ClientOptions = Pick<RedisOptions, 'enableOfflineQueue' | 'commandTimeout' | 'maxRetriesPerRequest'>;

/** The replies of a server that has become a replica. In Redis 6, a script's error has other text before them. */
const DEMOTED = /\b(READONLY|UNBLOCKED|MASTERDOWN)\b/;
/** The value of `reconnectOnError` with which ioredis also sends the failed command again. */
const RECONNECT_AND_RESEND = 2;
const WARNING_INTERVAL_MS = 60_000;

const reconnectDelay = (attempt: number): number => Math.min(attempt * 500, 2_000);

/**
 * Creates Redis connections, and closes them with the service. Redis only triggers work, so start-up does not
 * wait for it.
 */
@Injectable()
export class RedisConnections implements OnApplicationShutdown {
  private readonly clients: RedisClient[] = [];
  private readonly warnedAt = new Map<string, number>();
  private failFast: RedisClient | undefined;

  constructor(
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {}

  /**
   * The client whose commands fail at once while Redis is down. It is shared, because a replica accepts `PUBLISH`:
   * a client that only published would never notice a failover.
   */
  failFastClient(): RedisClient {
    return (this.failFast ??= this.open({ enableOfflineQueue: false, commandTimeout: 2_000 }));
  }

  /** Creates a client whose commands wait for Redis to come back, as a BullMQ worker and a subscriber need. */
  createBlockingClient(): RedisClient {
    return this.open({ enableOfflineQueue: true, maxRetriesPerRequest: null });
  }

  onApplicationShutdown(): void {
    for (const client of this.clients) client.disconnect();
  }

  private open(options: ClientOptions): RedisClient {
    const client = this.config.env.REDIS_CLUSTER ? this.openCluster(options) : this.openServer(options);
    client.on('error', (error) => this.warn('Redis cannot be reached; will keep trying', error));
    this.clients.push(client);
    return client;
  }

  /** Connects to one server. After a failover the old primary keeps its connections, so the client must leave it. */
  private openServer(options: ClientOptions): Redis {
    return new Redis(this.config.env.REDIS_URL, {
      ...options,
      retryStrategy: reconnectDelay,
      reconnectOnError: (error) => {
        if (error.message.startsWith('MOVED '))
          this.warn('Redis is a cluster: set REDIS_CLUSTER=true', error);
        if (!DEMOTED.test(error.message)) return false;
        this.warn('Redis is a read-only replica; will reconnect until REDIS_URL leads to the primary', error);
        return options.enableOfflineQueue ? RECONNECT_AND_RESEND : true;
      },
    });
  }

  /** Connects to a cluster, starting from the node in `REDIS_URL`. The client follows failovers by itself. */
  private openCluster({ enableOfflineQueue, ...options }: ClientOptions): Cluster {
    const { protocol, hostname, port, username, password } = new URL(this.config.env.REDIS_URL);
    return new Cluster([{ host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || 6379) }], {
      enableOfflineQueue,
      clusterRetryStrategy: reconnectDelay,
      // By default ioredis connects to the resolved address, which a TLS certificate does not name.
      dnsLookup: (host, done) => done(null, host),
      redisOptions: {
        ...options,
        username: decodeURIComponent(username),
        password: decodeURIComponent(password),
        ...(protocol === 'rediss:' && { tls: {} }),
      },
    });
  }

  /** Logs a warning at most once a minute, since every client repeats its error at each attempt. */
  private warn(message: string, error: unknown): void {
    if (Date.now() - (this.warnedAt.get(message) ?? 0) < WARNING_INTERVAL_MS) return;
    this.warnedAt.set(message, Date.now());
    this.logger.warn(message, { error });
  }
}
