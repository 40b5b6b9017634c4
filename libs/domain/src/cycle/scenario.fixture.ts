import { decide, DEFAULT_CYCLE_LIMITS, viewOf } from '../index.js';

export const REQUESTER = { channel: 'http', id: 'requester', name: 'Requester', isUser: true };
export const SYSTEM = { channel: 'kafka', id: 'erp', name: 'erp', isUser: false };
export const ITEM = { type: 'part_version', id: 'P', version: 'A', name: null };

export const party = (id, more) => ({ id, name: id, organization: null, ...more });

/** An approval draft. By default it has one approver, whose id is the approval's id. */
export const approval = (id, approvers = [id], more = {}) => ({
  id,
  approvers: approvers.map((one) => ({ party: party(one) })),
  ...more,
});

/** An approval draft as a file states it. `signed` maps each approver to their sign-off date, or null. */
export const stated = (id, status, signed = {}, more = {}) => ({
  id,
  approvers: Object.entries(signed).map(([one, signedAt]) => ({
    party: party(one),
    signature: signedAt && {
      decision: status === 'rejected' ? 'reject' : 'approve',
      signedAt,
      channel: 'file',
    },
  })),
  stated: { status, statusAt: more.statusAt ?? null, source: { ref: `#${id}` } },
  items: more.items,
});

export const children = (parent, ...ids) =>
  ids.map((related) => ({ type: 'decomposition', relating: parent, related }));
export const sequence = (first, then) => [{ type: 'sequence', relating: first, related: then }];
export const overrules = (higher, lower) => [{ type: 'precedence', relating: lower, related: higher }];

/** Runs commands on one cycle, a minute apart. */
class Scenario {
  cycle = null;
  history = [];
  facts = {};
  time = Date.UTC(2026, 0, 1);

  run(command, actor = REQUESTER) {
    const now = new Date((this.time += 60_000)).toISOString().replace('.000', '');
    this.outcome = decide(this.cycle, command, {
      actor,
      now,
      limits: DEFAULT_CYCLE_LIMITS,
      findCycle: () => undefined,
      ...this.facts,
    });
    if (this.outcome.accepted) {
      this.cycle = this.outcome.cycle;
      this.history.push({ command: this.outcome.command, actor, now });
    }
    return this;
  }

  sign(approvalId, decision = 'approve', approver = approvalId, more = {}) {
    return this.run({ type: 'sign-off', approvalId, parties: [approver], decision, ...more }, SYSTEM);
  }

  approve(...ids) {
    for (const id of ids) expect(this.sign(id).refusal).toBeUndefined();
    return this;
  }

  do(type, approvalId, more) {
    return this.run({ type, approvalId, ...more });
  }

  get refusal() {
    return this.outcome.refusal;
  }

  get events() {
    return this.outcome.events.map(({ type }) => type);
  }

  get view() {
    return Object.fromEntries(viewOf(this.cycle).approvals.map((one) => [one.id, one]));
  }

  /** One field of every approval, by id. */
  each(field) {
    return Object.fromEntries(Object.values(this.view).map((one) => [one.id, one[field]]));
  }

  get turns() {
    return this.cycle.approvals.flatMap(({ approvers }) =>
      approvers.filter(({ turn }) => turn).map((one) => one.party.id),
    );
  }
}

export function given(approvals, ...relationships) {
  const importId = approvals.some((one) => one.stated) ? 'import' : undefined;
  return new Scenario().run({
    type: 'create',
    cycle: { id: 'c', approvals, relationships: relationships.flat() },
    importId,
  });
}
