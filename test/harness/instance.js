import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import mongoose from 'mongoose';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { countersign, launch } from './cli.js';
import { client } from './client.js';
import { ExternalKafkaClient } from './kafka.js';
import { until } from './wait.js';

export const testServers = () => JSON.parse(process.env.TEST_SERVERS);
export const scratchFolder = () => mkdtempSync(join(testServers().folder, 'scratch-'));

/** Returns the environment for a deployment with its own database and topic prefix on the shared servers. */
export function isolatedEnv(servers = testServers()) {
  const prefix = `t${randomBytes(5).toString('hex')}`;
  return {
    KAFKA_BROKERS: servers.KAFKA_BROKERS,
    MONGO_URL: servers.MONGO_URL.replace('/countersign?', `/${prefix}?`),
    REDIS_URL: servers.REDIS_URL,
    COUNTERSIGN_PREFIX: prefix,
    KAFKA_PARTITIONS: '2',
    KAFKA_SESSION_MS: '6000',
    MAIL_SETTLE_MS: '300',
  };
}

/** A running Countersign under test: the base of `Instance` and `Replicas`. */
export class Deployment {
  constructor(env) {
    this.env = env;
    this.externalKafka = new ExternalKafkaClient(env.KAFKA_BROKERS, env.COUNTERSIGN_PREFIX);
  }

  /** Adds a user, and gives their client. */
  async user(id, roles = ['approver'], more = {}) {
    await this.admin.callOrThrow('POST', '/v1/users', {
      id,
      name: id,
      email: `${id}@example.com`,
      roles,
      ...more,
    });
    return client(this.url, (await this.admin.callOrThrow('POST', `/v1/users/${id}/tokens`)).token);
  }

  cli(args, as = this.admin) {
    return countersign(args, { env: { COUNTERSIGN_URL: this.url, COUNTERSIGN_TOKEN: as.token } });
  }

  async database() {
    this.mongo ??= await mongoose.mongo.MongoClient.connect(this.env.MONGO_URL);
    return this.mongo.db();
  }

  async close() {
    await Promise.all([this.stop('SIGKILL'), this.externalKafka.close(), this.mongo?.close()]);
  }
}

/** `countersign up`, as its own process. */
export class Instance extends Deployment {
  static async start(env = {}, args = [], options = {}) {
    const instance = new Instance({ ...isolatedEnv(), ...env });
    Object.assign(instance, { args, options, folder: scratchFolder(), port: await freePort() });
    await instance.start();
    return instance;
  }

  async start() {
    const file = join(this.folder, 'local.json');
    this.run = launch(['up', '--data', this.folder, '--port', String(this.port), ...this.args], {
      ...this.options,
      env: this.env,
    });
    await until(
      () => (this.run.stdout.includes('Ctrl-C') && existsSync(file)) || this.run.child.exitCode !== null,
      100_000,
    );
    if (this.run.child.exitCode !== null) throw new Error(`up ended: ${this.run.stderr}`);
    this.local = JSON.parse(readFileSync(file, 'utf8'));
    this.url = this.local.url;
    this.admin = client(this.url, this.local.adminToken);
  }

  stop(signal = 'SIGTERM') {
    this.run.child.kill(signal);
    return this.run.ended;
  }

  log() {
    return readFileSync(join(this.folder, 'services.log'), 'utf8');
  }
}
