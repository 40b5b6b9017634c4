import { LocalServer } from './local-server.js';
import { kafka, mongo, redis, type ServerVariable } from './server-definitions.js';

export type Addresses = Record<ServerVariable, string>;

/** Starts Kafka, MongoDB and Redis locally, except those whose address is set in the environment. */
export class LocalServers {
  readonly kafka: LocalServer;
  readonly mongo: LocalServer;
  readonly redis: LocalServer;

  constructor(
    dataFolder: string,
    private readonly env: NodeJS.ProcessEnv,
    onUnexpectedExit: (server: LocalServer) => void,
  ) {
    this.kafka = new LocalServer(kafka, dataFolder, onUnexpectedExit);
    this.mongo = new LocalServer(mongo, dataFolder, onUnexpectedExit);
    this.redis = new LocalServer(redis, dataFolder, onUnexpectedExit);
  }

  async start(): Promise<Addresses> {
    const [KAFKA_BROKERS = '', MONGO_URL = '', REDIS_URL = ''] = await Promise.all(
      [this.kafka, this.mongo, this.redis].map(async (server) => {
        const given = this.env[server.definition.variable];
        await (given ? server.stop() : server.start());
        return given || server.address;
      }),
    );
    return { KAFKA_BROKERS, MONGO_URL, REDIS_URL };
  }

  async stop(signal?: NodeJS.Signals): Promise<void> {
    await Promise.all([this.kafka, this.mongo, this.redis].map((server) => server.stop(signal)));
  }
}
