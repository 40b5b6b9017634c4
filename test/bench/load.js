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

/** Step by step across all cycles, as far apart as the sign-offs of one cycle can be. */
export const signOffsFor = (ids) =>
  STEPS.flatMap((step) => ids.map((cycleId) => signOffEvent({ cycleId, approvalId: step, approver: step })));

/** Counts the events of one type as they come out. The function that it gives publishes messages, and answers how many a second got through. */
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

/** Starts each piece of work on time, whether or not the earlier ones are done, and gives their milliseconds. */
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

/** With `node:http`: `fetch` would take a tenth of the cores that it shares with what it measures. */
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

/** Per cent of one core that all services together take over that time. */
async function cpuPercent(app, seconds) {
  const before = cpuSeconds(app);
  await sleep(seconds * 1000);
  return ((cpuSeconds(app) - before) / seconds) * 100;
}

/** Until the services have caught up with what was done before. */
export const waitUntilIdle = (app) => until(async () => (await cpuPercent(app, 1)) < 15, 120_000);

/** The median of seven spells, since each service compacts its heap once in the minute after a load. */
export async function idleCpuPercent(app) {
  await waitUntilIdle(app);
  const shares = [];
  while (shares.length < 7) shares.push(await cpuPercent(app, 5));
  return median(shares);
}
