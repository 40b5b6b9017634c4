import { partitionOf } from '../harness/kafka.js';
import { IMPORTED_CYCLES, QUANTITY, STEPS } from './workload.js';

/** Returns every violated guarantee as `kind: detail`. `events` is all Kafka output, and `mails` all mail sent. */
export async function violations(app, workload, events, mails) {
  const db = await app.database();
  const all = (name, sort = { _id: 1 }) => db.collection(name).find().sort(sort).toArray();
  const entriesOf = async (name) =>
    (await all(name, { key: 1, sequence: 1 })).map(({ key, sequence, body }) => ({
      key,
      sequence,
      ...JSON.parse(body),
    }));
  const entries = await entriesOf('cycle_history');
  const histories = groupBy(entries, ({ key }) => key);
  const cycles = await all('cycles');
  const notices = await all('notices');
  const published = groupBy(events, ({ key }) => key);
  return [
    ...notExactlyOnce(workload.commands, entries),
    ...[...histories].flatMap(([id, history]) => outOfSequence(id, history)),
    ...(await replayMismatches(app)),
    ...unapproved(workload.contendedCycles, cycles, histories),
    ...outOfOrder(histories, published),
    ...outOfOrder(
      groupBy(await entriesOf('property_history'), ({ key }) => key),
      published,
    ),
    ...cycles.flatMap((cycle) => overdrawn(cycle, histories.get(cycle._id))),
    ...missingNotices(await all('turns'), notices, await all('mailboxes'), mails),
    ...skippedTurns(events, notices, app.env.KAFKA_PARTITIONS),
    ...(await lostInputs(app, workload)),
    ...(await all('dead_letters')).map((letter) => `dead letter: ${JSON.stringify(letter).slice(0, 300)}`),
  ];
}

function groupBy(list, keyOf) {
  const groups = new Map();
  for (const one of list) (groups.get(keyOf(one)) ?? groups.set(keyOf(one), []).get(keyOf(one))).push(one);
  return groups;
}

export function notExactlyOnce(commands, entries) {
  const byMarker = groupBy(entries, ({ command }) => command.comment ?? command.reason ?? command.reference);
  return commands.flatMap(({ cycleId, marker, accepted }) => {
    const found = byMarker.get(marker) ?? [];
    if (found.length !== 1) return `exactly once: a command on ${cycleId} has ${found.length} entries`;
    return accepted === Boolean(found[0].refusal)
      ? `exactly once: a command on ${cycleId} came out otherwise than it was answered`
      : [];
  });
}

/**
 * Checks the order of sign-offs and refusals, over HTTP and Kafka. It uses an independent model, so that a bug
 * in the domain rules cannot hide itself.
 */
export function outOfSequence(id, history) {
  let signed = 0;
  return history.flatMap(({ command: { type, approvalId }, refusal }) => {
    if (!STEPS.includes(approvalId)) return [];
    if (type === 'reopen' && !refusal) signed = 0;
    if (type !== 'sign-off') return [];
    const inTurn = STEPS[signed] === approvalId;
    if (refusal)
      return inTurn ? `sequence: ${approvalId} of ${id} was refused in its turn, as ${refusal.code}` : [];
    signed++;
    return inTurn ? [] : `sequence: ${approvalId} of ${id} was signed out of turn`;
  });
}

/** Checks that each contended cycle ends approved with no refusal, since each of its approvers signs once. */
export function unapproved(contendedCycles, cycles, histories) {
  const statuses = new Map(cycles.map(({ _id, status }) => [_id, status]));
  return contendedCycles.flatMap((id) => {
    const refused = (histories.get(id) ?? []).filter(({ refusal }) => refusal).length;
    return statuses.get(id) === 'approved' && refused === 0
      ? []
      : `contention: ${id} is ${statuses.get(id)}, with ${refused} refused`;
  });
}

async function replayMismatches(app) {
  const found = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await app.admin.read(`/v1/audit?limit=1000${cursor && `&cursor=${cursor}`}`);
    found.push(...page.items.map(({ cycleId, message }) => `replay: ${cycleId}: ${message}`));
    cursor = page.next;
  }
  return found;
}

/** Checks that the published events of each cycle or property match its history, once duplicates are dropped. */
export function outOfOrder(histories, published) {
  return [...histories].flatMap(([id, history]) => {
    const expected = history.flatMap(({ sequence, events }) =>
      events.map(({ type }) => `${sequence} countersign.${type}`),
    );
    const firsts = new Map(
      (published.get(id) ?? []).map((event) => [event.id, `${parseInt(event.sequence, 10)} ${event.type}`]),
    );
    return String([...firsts.values()]) === String(expected)
      ? []
      : `events: ${id} has ${firsts.size} of ${expected.length}, or in another order`;
  });
}

function overdrawn({ _id, approvals: [{ concession }] }, history = []) {
  const drawn = history.reduce(
    (sum, { command, refusal }) => sum + (command.type === 'use' && !refusal ? command.quantity : 0),
    0,
  );
  return drawn > QUANTITY || drawn !== (concession?.used ?? 0)
    ? `quantity: ${_id} gave out ${drawn}, and counts ${concession?.used}`
    : [];
}

const keyOf = ({ cycleId, approvalId, party, version }) => [cycleId, approvalId, party, version].join();

function noticesByTurn(notices) {
  return groupBy(
    notices.filter(({ kind }) => kind === 'your_turn'),
    ({ turn }) => keyOf(turn),
  );
}

/**
 * Finds turns that should have had a notice and had none, or had several. A turn that ends before the
 * notifications service reads it needs no notice. But a partition is read in order: if the party got a notice
 * for a later turn on the partition while this turn was open, the service read this turn in time.
 */
export function skippedTurns(events, notices, partitions) {
  const noticesOfTurn = noticesByTurn(notices);
  const byTurn = (type) =>
    new Map(
      events
        .filter((event) => event.type === type && STEPS.includes(event.data.approver))
        .map((event) => [
          keyOf({ ...event.data, party: event.data.approver, version: event.data.turn }),
          event,
        ]),
    );
  const ended = byTurn('countersign.approval.turn-ended');
  const seenBy = new Map();
  return [...byTurn('countersign.approval.turn-started')].reverse().flatMap(([turn, { key, data }]) => {
    const partitionAndParty = `${partitionOf(key, partitions)} ${data.approver}`;
    const times = (noticesOfTurn.get(turn) ?? []).map(({ at }) => Date.parse(at));
    seenBy.set(partitionAndParty, Math.min(seenBy.get(partitionAndParty) ?? Infinity, ...times));
    const seenOpen = Date.parse(ended.get(turn)?.time) > seenBy.get(partitionAndParty);
    return times.length > 1 || (seenOpen && times.length === 0)
      ? `notice: ${turn} has ${times.length} notices`
      : [];
  });
}

/** Checks that each open turn has exactly one notice, and that the notice was mailed. */
export function missingNotices(turns, notices, mailboxes, mails) {
  const noticesOfTurn = noticesByTurn(notices);
  // A mail lists only the first notices of a burst, so `mailedThrough` tells which notices were mailed.
  // The date of a mail is in whole seconds.
  const mailed = ({ userId, sequence, at }) =>
    mailboxes.some(({ _id, mailedThrough }) => _id === userId && mailedThrough >= sequence) &&
    mails.some(({ to, date }) => to.text.includes(`${userId}@`) && date.getTime() + 1000 > Date.parse(at));
  return turns
    .filter(({ party }) => STEPS.includes(party))
    .map(keyOf)
    .filter((turn) => noticesOfTurn.get(turn)?.length !== 1 || !mailed(noticesOfTurn.get(turn)[0]))
    .map((turn) => `notice: ${turn} has ${noticesOfTurn.get(turn)?.length ?? 0} notices, or no mail`);
}

async function lostInputs(app, { readings, imports }) {
  const found = [];
  for (const [id, count] of readings) {
    const stored = (await app.admin.read(`/v1/properties?subject=${id}`)).items[0]?.valueCount;
    if (stored !== count) found.push(`exactly once: ${id} has ${stored} of ${count} readings`);
  }
  for (const id of imports) {
    const [{ state }, { items }] = await Promise.all([
      app.admin.read(`/v1/imports/${id}`),
      app.admin.read(`/v1/cycles?import=${id}`),
    ]);
    const { resumed } = (await (await app.database()).collection('imports').findOne({ _id: id })) ?? {};
    found.push(...incompleteImport({ id, state, resumed, cycles: items.length }));
  }
  return found;
}

/** An import must be whole without having been resumed, since only a lost message makes that necessary. */
export function incompleteImport({ id, state, resumed, cycles }) {
  if (state !== 'done' || cycles !== IMPORTED_CYCLES)
    return [`import: ${id} is ${state}, with ${cycles} of ${IMPORTED_CYCLES} cycles`];
  return resumed ? [`import: ${id} had to be resumed`] : [];
}

export function lostMessages(acknowledged, received) {
  const lost = acknowledged.filter((value) => !received.has(value));
  return lost.length === 0 ? [] : [`lost: ${lost.length} of ${acknowledged.length} acknowledged messages`];
}
