import { ITEM, REQUESTER, SYSTEM } from '../cycle/scenario.fixture.js';
import {
  addValues,
  ConcessionHistory,
  coverageOf,
  decide,
  decideHold,
  DEFAULT_CYCLE_LIMITS,
  DEFAULT_PURPOSE_WORDS,
  historiesNeeded,
  holdsOn,
  mayShip,
  propertyId,
  conditionReadings,
  watchedComparisons,
  selectApproval,
  timeAt,
} from '../index.js';

export const QUALITY = { channel: 'http', id: 'quality', name: 'Quality', isUser: true, isQuality: true };
export const user = (id) => ({ channel: 'http', id, name: id, isUser: true });

/** The answer about an item from cycles alone. */
export const answerFrom = (cycles, item, more = {}) => {
  const now = '2026-06-01T00:00:00Z';
  return mayShip({
    item,
    cycles,
    properties: [],
    holds: [],
    readings: [],
    history: new ConcessionHistory(),
    at: now,
    now,
    purposes: DEFAULT_PURPOSE_WORDS,
    ...more,
  });
};

/** Cycles, values and holds in memory, changed by the domain's own functions, a minute apart. */
export class Factory {
  cycles = new Map();
  entries = [];
  properties = new Map();
  holds = new Map();
  users = [];
  time = Date.UTC(2026, 5, 1);

  tick() {
    return timeAt((this.time += 60_000));
  }

  get now() {
    return timeAt(this.time);
  }

  get refusal() {
    return this.outcome.refusal?.code;
  }

  run(cycleId, command, actor = REQUESTER) {
    const now = this.tick();
    this.outcome = decide(this.cycles.get(cycleId) ?? null, command, {
      actor,
      now,
      limits: DEFAULT_CYCLE_LIMITS,
      findCycle: (id) => this.cycles.get(id),
      findByItems: () => [...this.cycles.values()],
      findUsers: (party) => this.users.filter(({ id }) => id === party),
    });
    if (!this.outcome.accepted) return this;
    this.cycles.set(cycleId, this.outcome.cycle);
    this.entries.push({ cycleId, command: this.outcome.command, actor, now });
    return this;
  }

  accepted() {
    expect(this.outcome.refusal).toBeUndefined();
    return this;
  }

  start(id, approvals, relationships = [], more = {}) {
    return this.run(id, {
      type: 'create',
      cycle: { id, approvals, relationships: relationships.flat(), ...more },
    }).accepted();
  }

  import(id, approvals, relationships = [], actor = REQUESTER) {
    const command = {
      type: 'create',
      cycle: { id, approvals, relationships: relationships.flat() },
      importId: id,
    };
    return this.run(id, command, { ...actor, channel: 'file' }).accepted();
  }

  /** `place` is `cycle/approval`. The approver is named like the approval, unless `more.parties` says otherwise. */
  sign(place, decision = 'approve', more = {}, actor = SYSTEM) {
    const [cycleId, approvalId] = place.split('/');
    return this.run(
      cycleId,
      { type: 'sign-off', approvalId, parties: [approvalId], decision, ...more },
      actor,
    );
  }

  approve(...places) {
    for (const place of places) this.sign(place).accepted();
    return this;
  }

  reject(place, more) {
    return this.sign(place, 'reject', more).accepted();
  }

  do(type, place, more = {}, actor = REQUESTER) {
    const [cycleId, approvalId] = place.split('/');
    return this.run(cycleId, { type, approvalId, reason: 'a reason', ...more }, actor);
  }

  extend(cycleId, more, actor) {
    return this.run(
      cycleId,
      { type: 'extend', approvals: [], approvers: [], relationships: [], ...more },
      actor,
    );
  }

  select(selector, approver) {
    return selectApproval([...this.cycles.values()], { item: ITEM, ...selector }, approver);
  }

  add(property, value, subject = ITEM) {
    const id = propertyId(subject, property);
    const now = this.tick();
    const draft = { subject, property, values: [{ unit: 'mm', createdAt: now, ...value }] };
    this.properties.set(id, addValues(this.properties.get(id) ?? null, draft, now).property);
    return this;
  }

  require(property, subject) {
    return this.add(property, { form: 'range', role: 'required', lower: 9.9, upper: 10.1 }, subject);
  }

  measure(property, value, subject) {
    return this.add(property, { form: 'numeric', role: 'actual', value }, subject);
  }

  onHold(id, command, actor) {
    this.outcome = decideHold(this.holds.get(id) ?? null, command, actor, this.tick());
    if (this.outcome.hold) this.holds.set(id, this.outcome.hold);
    return this;
  }

  hold(id, actor, item = ITEM) {
    return this.onHold(
      id,
      { type: 'place-hold', hold: { id, item, reason: 'cracked', cause: 'placed', by: actor } },
      actor,
    );
  }

  lift({ state, ...hold }, actor) {
    return this.onHold(
      hold.id,
      { type: 'lift-hold', reason: 'sound', parties: [actor.id], implied: hold },
      actor,
    );
  }

  facts(item = ITEM, question = {}) {
    const properties = [...this.properties.values()];
    return {
      item,
      cycles: [...this.cycles.values()],
      properties,
      holds: [...this.holds.values()],
      readings: conditionReadings(watchedComparisons([...this.cycles.values()]), properties, this.now),
      at: this.now,
      now: this.now,
      purposes: DEFAULT_PURPOSE_WORDS,
      ...question,
    };
  }

  answer(item, question) {
    const facts = this.facts(item, question);
    const [needed, history] = [historiesNeeded(facts), new ConcessionHistory()];
    for (const { cycleId, command, actor, now } of this.entries)
      if (needed.includes(cycleId)) history.add(cycleId, command, actor, now);
    return mayShip({ ...facts, history });
  }

  /** The status, then the code of each reason, once. */
  verdict(item, question) {
    const { status, reasons } = this.answer(item, question);
    return [status, ...new Set(reasons.map(({ code }) => code))].join(' ');
  }

  warnings(item) {
    return this.answer(item).warnings.map(({ code }) => code);
  }

  coverage(item = ITEM, question = {}) {
    return coverageOf(item, this.facts(item, question)).coverage;
  }

  activeHolds(item) {
    return holdsOn(this.facts(item)).filter(({ state }) => state === 'active');
  }
}

/** A factory in which the item has a plain, signed release in the cycle `old`. */
export function released(item = ITEM) {
  const approvals = [
    {
      id: 'chief',
      purpose: 'First release',
      items: [item],
      approvers: [{ party: { id: 'chief', name: 'chief', organization: null } }],
    },
  ];
  return new Factory().start('old', approvals).approve('old/chief');
}
