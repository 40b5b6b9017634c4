import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { launch } from './cli.js';
import { client } from './client.js';
import { Deployment } from './instance.js';
import { until } from './wait.js';

const ADMIN_TOKEN = 'a-token-for-the-first-admin-in-tests';

/** One `countersign serve`. */
class Replica {
  constructor(service, port, options) {
    Object.assign(this, { service, port, options, url: `http://127.0.0.1:${port}` });
  }

  /** Starts the process, without waiting for it to be ready. */
  launch() {
    this.run = launch(['serve', this.service], {
      ...this.options,
      env: { ...this.options.env, PORT: String(this.port) },
    });
  }

  async start() {
    this.launch();
    await until(
      async () => this.run.child.exitCode !== null || (await fetch(`${this.url}/health/ready`)).ok,
      120_000,
    );
    if (this.run.child.exitCode !== null)
      throw new Error(`${this.service} ended: ${this.run.stderr}${this.run.stdout}`);
    return this;
  }

  stop(signal = 'SIGTERM') {
    this.run.child.kill(signal);
    return this.run.ended;
  }

  /** Returns the complete log lines so far, parsed. Throws if a line is not JSON. */
  logged() {
    return this.run.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  }

  /** The value of the series that has these labels, if there is one. */
  async metric(name, labels) {
    const lines = (await (await fetch(`${this.url}/metrics`)).text()).split('\n');
    const wanted = Object.entries(labels).map(([label, value]) => `${label}="${value}"`);
    const line = lines.find(
      (one) => one.startsWith(`${name}{`) && wanted.every((label) => one.includes(label)),
    );
    return line && Number(line.split(' ').at(-1));
  }
}

/** Services as separate processes, as they are deployed. */
export class Replicas extends Deployment {
  all = [];

  /** `options` are those of `launch`. */
  async add(service, options = {}) {
    const replica = new Replica(service, await freePort(), {
      ...options,
      env: { COUNTERSIGN_ADMIN_TOKEN: ADMIN_TOKEN, ...this.env, ...options.env },
    });
    this.all.push(replica);
    if (service === 'gateway' && !this.url)
      Object.assign(this, { url: replica.url, admin: client(replica.url, ADMIN_TOKEN) });
    return replica.start();
  }

  addAll(services, options) {
    return Promise.all(services.map((service) => this.add(service, options)));
  }

  of(service) {
    return this.all.filter((replica) => replica.service === service);
  }

  stop(signal) {
    return Promise.all(this.all.map((replica) => replica.stop(signal)));
  }
}
