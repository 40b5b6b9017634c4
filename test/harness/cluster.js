import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import mongoose from 'mongoose';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { kafka, mongo, redis } from '../../dist/apps/cli/src/local/server-definitions.js';
import { until } from './wait.js';

const START_TIMEOUT_MS = 300_000;
const NODE_IDS = [1, 2, 3];

/** One server process on a fixed loopback port. */
class Server {
  constructor(folder, port, command, readyText) {
    Object.assign(this, { folder, command, readyText, address: `127.0.0.1:${port}` });
  }

  async start() {
    const logFile = join(this.folder, 'server.log');
    const log = openSync(logFile, 'w');
    const [program, ...args] = this.command;
    this.child = spawn(program, args, { cwd: this.folder, stdio: ['ignore', log, log] });
    closeSync(log);
    this.ended = once(this.child, 'exit');
    this.stopping = false;
    const logged = () => readFileSync(logFile, 'latin1');
    await until(() => !this.isRunning() || logged().includes(this.readyText), START_TIMEOUT_MS);
    if (!this.isRunning()) throw new Error(`${this.folder} did not start: ${logged().slice(-2000)}`);
    // A server that ends by itself is started again, as its supervisor would do.
    void this.ended.then(([code, signal]) => {
      if (this.stopping) return;
      const errors = logged().match(/^.*(ERROR|FATAL|"s":"F").*(\n.*){0,2}/gm) ?? [];
      process.stdout.write(`${this.folder} ended with ${code ?? signal}:\n${errors.slice(-2).join('\n')}\n`);
      return this.start();
    });
  }

  isRunning() {
    return (this.child.exitCode ?? this.child.signalCode) === null;
  }

  signal(name) {
    this.child?.kill(name);
  }

  stop(signal = 'SIGTERM') {
    this.stopping = true;
    this.signal(signal);
    return this.ended;
  }
}

/**
 * Three Kafka brokers, a MongoDB replica set of three members, and Redis, on loopback. Failover takes as long as
 * with the servers' default settings.
 */
export class Cluster {
  brokers = [];
  members = [];

  constructor(folder) {
    this.folder = folder;
  }

  /** Starts the servers, and returns their addresses as environment variables. */
  async start() {
    await Promise.all([this.startBrokers(), this.startMembers(), this.#startRedis()]);
    const addressesOf = (servers) => servers.map(({ address }) => address).join();
    return {
      KAFKA_BROKERS: addressesOf(this.brokers),
      MONGO_URL: `mongodb://${addressesOf(this.members)}/countersign?replicaSet=local`,
      REDIS_URL: `redis://${this.redis.address}`,
    };
  }

  async stop() {
    await Promise.all([...this.brokers, ...this.members, this.redis].map((one) => one?.stop('SIGKILL')));
  }

  async startBrokers() {
    const ports = await Promise.all(NODE_IDS.map(async () => [await freePort(), await freePort()]));
    const template = this.#folderFor('kafka');
    const command = await kafka.prepare(template, ...ports[0]);
    const java = command.slice(1, -2).map((option) => option.replace(/^-Xmx.*/, '-Xmx256m'));
    const single = readFileSync(join(template, 'server.properties'), 'utf8').replace(/^broker\..*\n/gm, '');
    const voters = ports.map(([, controllerPort], at) => `${NODE_IDS[at]}@127.0.0.1:${controllerPort}`);
    const start = async ([port, controllerPort], at) => {
      const folder = this.#folderFor(`kafka-${NODE_IDS[at]}`);
      const properties = [
        `node.id=${NODE_IDS[at]}`,
        `listeners=PLAINTEXT://127.0.0.1:${port},CONTROLLER://127.0.0.1:${controllerPort}`,
        `advertised.listeners=PLAINTEXT://127.0.0.1:${port}`,
        `controller.quorum.voters=${voters.join()}`,
        'offsets.topic.num.partitions=3',
        'offsets.topic.replication.factor=3',
        // A restarted broker gets its partitions back soon, so that the next fault finds it leading some.
        'leader.imbalance.check.interval.seconds=10',
      ];
      writeFileSync(join(folder, 'server.properties'), single + properties.join('\n'));
      const format = ['format', '-t', 'countersign-cluster-AQ', '-c', 'server.properties'];
      await promisify(execFile)('java', [...java, 'kafka.tools.StorageTool', ...format], { cwd: folder });
      const run = ['java', ...java, 'kafka.Kafka', 'server.properties'];
      await (this.brokers[at] = new Server(folder, port, run, 'Kafka Server started')).start();
    };
    await Promise.all(ports.map(start));
  }

  async startMembers() {
    for (const id of NODE_IDS) {
      const [folder, port] = [this.#folderFor(`mongodb-${id}`), await freePort()];
      const command = await mongo.prepare(folder, port);
      // By default a member waits 15 s before a clean shutdown.
      command.push('--setParameter', 'shutdownTimeoutMillisForSignaledShutdown=1000');
      this.members.push(new Server(folder, port, command, 'Waiting for connections'));
    }
    await Promise.all(this.members.map((member) => member.start()));
    const members = this.members.map(({ address }, _id) => ({ _id, host: address }));
    await adminCommand(this.members[0], { replSetInitiate: { _id: 'local', members } });
    await until(() => adminCommand(this.members[0], { replSetStepUp: 1 }), START_TIMEOUT_MS);
    await this.untilMembersAreHealthy();
  }

  /** Waits until one of the members is the primary, and returns it. */
  primaryAmong(members = this.members) {
    const ifPrimary = async (member) =>
      (await adminCommand(member, { hello: 1 })).isWritablePrimary && member;
    return until(
      async () => (await Promise.all(members.map(ifPrimary))).find(Boolean) ?? sleep(100),
      START_TIMEOUT_MS,
    );
  }

  async untilMembersAreHealthy() {
    await until(async () => {
      const { members } = await adminCommand(await this.primaryAmong(), { replSetGetStatus: 1 });
      return members.filter(({ stateStr }) => stateStr === 'SECONDARY').length === 2 || sleep(200);
    }, START_TIMEOUT_MS);
  }

  async #startRedis() {
    const [folder, port] = [this.#folderFor('redis'), await freePort()];
    this.redis = new Server(folder, port, await redis.prepare(folder, port), 'Ready to accept');
    await this.redis.start();
  }

  #folderFor(name) {
    mkdirSync(join(this.folder, name), { recursive: true });
    return join(this.folder, name);
  }
}

async function adminCommand({ address }, command) {
  const client = await mongoose.mongo.MongoClient.connect(`mongodb://${address}/?directConnection=true`);
  try {
    return await client.db('admin').command(command);
  } finally {
    await client.close();
  }
}
