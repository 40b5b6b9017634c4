import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { approval, client, link } from '../harness/client.js';
import { cloudEvent, signOffEvent } from '../harness/kafka.js';
import { exchangeText } from '../harness/step-files.js';
import { until } from '../harness/wait.js';

export const STEPS = ['design', 'stress', 'quality'];
export const QUANTITY = 7;
export const IMPORTED_CYCLES = 6;
const TIMEOUT_MS = 480_000;

/** Simulated clients. Each retries a request under the same idempotency key until it gets a response. */
export class Workload {
  /** The commands sent, each with a marker that shows in its history entry. Kafka commands have no `accepted`. */
  commands = [];
  readings = new Map();
  imports = [];
  /** The ids of the cycles that many approvers sign at once. */
  contendedCycles = [];
  longestWaitMs = 0;
  #count = 0;
  #running = true;
  #abandoned = false;

  constructor(app, kafka, random) {
    Object.assign(this, { app, kafka, random });
  }

  async start(workers, pauseMs = 200) {
    await Promise.all(STEPS.map((id) => this.app.user(id)));
    this.token = (await this.app.user('erp', ['requester', 'approver', 'integration'])).token;
    await this.#waitForNoticeBackfill();
    const scenarios = [
      this.#release,
      this.#release,
      this.#release,
      this.#contendedCycle,
      this.#concession,
      this.#measure,
      this.#import,
    ];
    this.finished = Promise.all(
      Array.from({ length: workers }, async (_, worker) => {
        for (let n = worker; this.#running; n++)
          await scenarios[n % scenarios.length].call(this, `c${++this.#count}x`).then(() => sleep(pauseMs));
      }),
    );
    // `stop` returns this promise, so a failure is reported there.
    this.finished.catch(() => undefined);
  }

  stop() {
    this.#running = false;
    return this.finished;
  }

  /** Stops all retries, for a test that has failed. */
  abandon() {
    this.#running = false;
    this.#abandoned = true;
  }

  /** Waits for the new users' notice backfill. It runs outside the event order that the checker relies on. */
  async #waitForNoticeBackfill() {
    if (this.app.of('notifications').length === 0) return;
    const mailboxes = (await this.app.database()).collection('mailboxes');
    const filter = { _id: { $in: STEPS }, caughtUpTo: { $exists: true } };
    await until(async () => (await mailboxes.countDocuments(filter)) === STEPS.length);
  }

  /** Signs in order, out of order and again after a reopening, and often leaves a turn open. */
  async #release(id) {
    await this.#create({
      id,
      title: id,
      approvals: STEPS.map((step) => approval(step, [step])),
      relationships: STEPS.slice(1).map((step, at) => link('sequence', STEPS[at], step)),
    });
    await this.#sign(id, 'quality', 'quality');
    for (const step of STEPS.slice(0, 1 + Math.floor(this.random() * 3))) await this.#sign(id, step, step);
    if (this.random() < 0.3) await this.#command(id, 'design/reopen', (reason) => ({ reason }));
  }

  /** Twelve approvers sign one approval at once, over HTTP and Kafka. */
  async #contendedCycle(id) {
    const parties = Array.from({ length: 12 }, (_, at) => `supplier-${at}`);
    await this.#create({ id, approvals: [approval('all', parties)] });
    await Promise.all(
      parties.map((party) => sleep(this.random() * 60).then(() => this.#sign(id, 'all', party))),
    );
    this.contendedCycles.push(id);
  }

  async #concession(id) {
    await this.#create({
      id,
      approvals: [approval('c', ['erp'], { items: [{ id }], concession: { quantity: QUANTITY } })],
    });
    await this.#command(id, 'c/sign-offs', (comment) => ({ decision: 'approve', comment }));
    await Promise.all(
      [1, 2, 2, 3, 3].map((quantity) =>
        this.#command(id, 'c/uses', (reference) => ({ quantity, reference })),
      ),
    );
  }

  async #measure(id) {
    for (let value = 1; value <= 3; value++) {
      await this.#publish(
        'readings',
        id,
        cloudEvent('reading.submitted', {
          subject: { id },
          property: 'Mass',
          values: [{ form: 'numeric', role: 'actual', value, unit: 'kg' }],
        }),
      );
      this.readings.set(id, value);
    }
  }

  async #import(id) {
    const { body } = await this.#post(
      `/v1/imports?name=${id}.stp`,
      exchangeText({ cycles: IMPORTED_CYCLES, seed: this.#count }).replace('ENDSEC;', `/* ${id} */ENDSEC;`),
      [202],
    );
    this.imports.push(body.id);
  }

  async #create(cycle) {
    const { status, body } = await this.#post('/v1/cycles', cycle);
    if (status !== 201) throw new Error(`${cycle.id} was not created: ${JSON.stringify(body)}`);
  }

  async #sign(cycleId, approvalId, approver) {
    if (this.random() < 0.5)
      return this.#command(cycleId, `${approvalId}/sign-offs`, (comment) => ({
        decision: 'approve',
        approver,
        comment,
      }));
    const marker = randomUUID();
    await this.#publish(
      'sign-offs',
      cycleId,
      signOffEvent({ cycleId, approvalId, approver, comment: marker }),
    );
    this.commands.push({ cycleId, marker });
  }

  async #command(cycleId, path, bodyWith) {
    const marker = randomUUID();
    const { status } = await this.#post(`/v1/cycles/${cycleId}/approvals/${path}`, bodyWith(marker));
    this.commands.push({ cycleId, marker, accepted: status < 300 });
  }

  /** Publishes an event, sometimes twice, as a producer does after a lost acknowledgement. */
  async #publish(topic, key, event) {
    const records = new Array(this.random() < 0.2 ? 2 : 1).fill({ key, value: JSON.stringify(event) });
    await this.#retryUntilAnswered(() => this.kafka.publish(topic, ...records).then(() => true));
  }

  #post(path, body, alsoFinal = []) {
    const headers = { 'idempotency-key': randomUUID() };
    return this.#retryUntilAnswered(async () => {
      const [gateways, started] = [this.app.of('gateway'), Date.now()];
      const answer = await client(gateways[Math.floor(this.random() * gateways.length)].url, this.token).post(
        path,
        body,
        headers,
      );
      if (typeof body !== 'string') this.longestWaitMs = Math.max(this.longestWaitMs, Date.now() - started);
      return (alsoFinal.includes(answer.status) || (answer.status < 500 && answer.status !== 202)) && answer;
    });
  }

  async #retryUntilAnswered(attempt) {
    for (
      const deadline = Date.now() + TIMEOUT_MS;
      Date.now() < deadline && !this.#abandoned;
      await sleep(200)
    ) {
      const answer = await attempt().catch(() => false);
      if (answer) return answer;
    }
    throw new Error('a request was never answered');
  }
}
