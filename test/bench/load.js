import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { approval, link } from '../harness/client.js';
import { signOffEvent } from '../harness/kafka.js';
import { until } from '../harness/wait.js';
import { median } from './measure.js';

export const SERVICES = ['gateway', 'ingestion', 'approvals', 'properties', 'notifications'];
export const STEPS = ['design', 'stress', 'materials', 'production', 'quality'];

export const idsOf = (name, count) => Array.from({ length: count }, (_, at) => `${name}-${at}`);

/** Five approvals in sequence, each with one approver. */
export function cycleOf(id, more) {
  return {
    id,
    approvals: STEPS.map((step) => approval(step, [step], { items: [{ id, version: 'A' }], ...more })),
    relationships: STEPS.slice(1).map((step, at) => link('sequence', STEPS[at], step)),
  };
}

export const createAll = (app, cycles) =>
  pLimit(200).map(cycles, (cycle) => app.admin.create(cycle).then(() => undefined));

/** Returns sign-offs ordered by step, then by cycle, so that those of one cycle are as far apart as possible. */
export const signOffsFor = (ids) =>
  STEPS.flatMap((step) => ids.map((cycleId) => signOffEvent({ cycleId, approvalId: step, approver: step })));

/**
 * Counts output events of one type. Returns a function that publishes messages, waits for their events, and
 * returns the messages handled per second.
 */
export async function throughputMeter(externalKafka, type) {
  let [count, last] = [0, 0];
  await externalKafka.follow('events', (value) => {
    if (!value.includes(`"countersign.${type}"`)) return;
    count++;
    last = performance.now();
  });
  return async (topic, events, expected = events.length) => {
    const records = events.map((event) => ({
      key: event.data.cycleId ?? event.data.subject.id,
      value: JSON.stringify(event),
    }));
    const [wanted, started] = [count + expected, performance.now()];
    for (let from = 0; from < records.length; from += 1000)
      await externalKafka.publish(topic, ...records.slice(from, from + 1000));
    await until(() => count >= wanted, 300_000);
    return Math.round(events.length / ((last - started) / 1000));
  };
}

/** Starts tasks at a fixed rate without waiting for earlier ones, and returns each task's latency in ms. */
export function atRate(perSecond, inputs, work) {
  const started = performance.now();
  return Promise.all(
    inputs.map(async (input, at) => {
      const due = started + (at * 1000) / perSecond;
      await sleep(due - performance.now());
      await work(input);
      return performance.now() - due;
    }),
  );
}

/** Signs off with `node:http`. `fetch` would use a tenth of the CPU, which it shares with the services. */
export function approve(app, { token }, cycleId, approvalId) {
  const url = `${app.url}/v1/cycles/${cycleId}/approvals/${approvalId}/sign-offs`;
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return new Promise((resolve, reject) => {
    const answered = (response) =>
      response.statusCode === 201
        ? response.on('end', resolve).resume()
        : reject(new Error(`${url} answered ${response.statusCode}`));
    request(url, { method: 'POST', headers }, answered).on('error', reject).end('{"decision":"approve"}');
  });
}

function cpuSeconds(app) {
  const ticks = app.all.flatMap(({ run }) =>
    readFileSync(`/proc/${run.child.pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13),
  );
  return ticks.reduce((sum, one) => sum + one / 100, 0);
}

/** Returns the CPU use of all services together over a period, as a percentage of one core. */
async function cpuPercent(app, seconds) {
  const before = cpuSeconds(app);
  await sleep(seconds * 1000);
  return ((cpuSeconds(app) - before) / seconds) * 100;
}

/** Waits until the services have finished their backlog. */
export const waitUntilIdle = (app) => until(async () => (await cpuPercent(app, 1)) < 15, 120_000);

/**
 * Returns the median CPU use of seven periods, since each service compacts its heap once in the minute after a
 * load.
 */
export async function idleCpuPercent(app) {
  await waitUntilIdle(app);
  const shares = [];
  while (shares.length < 7) shares.push(await cpuPercent(app, 5));
  return median(shares);
}
