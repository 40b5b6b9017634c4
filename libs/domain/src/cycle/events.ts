import type { HoldEventData } from '../hold/hold.js';
import type { Refusal } from '../refusal.js';
import type { Time } from '../time.js';
import type { Actor, Command } from './commands.js';
import { concessionChanges, type ConcessionEventData } from './concession/events.js';
import { approvalIn, type Approval, type Channel, type Cycle } from './cycle.js';
import { blockingReasons } from './status/blocking-reasons.js';
import type { Decision, Status } from './status/status.js';
import { openTurnsOn, type OpenTurn } from './turns/open-turns.js';

interface TurnData {
  approvalId: string;
  approver: string;
  round: number;
  /** The cycle's version when the turn began. With `approvalId` and `approver`, it identifies the turn. */
  turn: number;
  dueAt: Time | null;
}

/** The payload of each event type. Payloads carry only ids and short texts, so that each fits in a Kafka message. */
export interface CycleEventData extends ConcessionEventData, Pick<HoldEventData, 'hold.placed'> {
  'cycle.created': { title: string; requester: string | null; importId: string | null; status: Status };
  'cycle.changed': { by: string };
  'cycle.cancelled': { reason: string; by: string };
  'cycle.accepted': { reason: string; by: string };
  'cycle.status-changed': { status: Status; previousStatus: Status };
  'cycle.stalled': { reasons: string[] };
  'sign-off.recorded': {
    approvalId: string;
    approver: string;
    decision: Decision;
    signedAt: Time | null;
    round: number;
    channel: Channel;
    by: string;
  };
  'sign-off.refused': Refusal & { approvalId: string | null; approver: string | null; decision: Decision };
  'command.refused': Refusal & { command: string };
  'approval.status-changed': {
    approvalId: string;
    status: Status;
    effectiveStatus: Status;
    previousStatus: Status;
    previousEffectiveStatus: Status;
    round: number;
  };
  'approval.turn-started': TurnData;
  'approval.turn-ended': TurnData & { signed: boolean };
  'approval.withdrawn': { approvalId: string; reason: string | null; by: string };
  'approval.reopened': { approvalId: string; reason: string | null; by: string; round: number };
  'approval.recomputed': { approvalId: string; reason: string | null; by: string };
}

export type CycleEvent = {
  [Type in keyof CycleEventData]: { type: Type; data: CycleEventData[Type] };
}[keyof CycleEventData];

/**
 * The events of an accepted command, in order: the command's own event, status changes, ended turns, started
 * turns, concession changes, and changes to the cycle as a whole.
 */
export function eventsOf(
  before: Cycle | null,
  after: Cycle,
  command: Command,
  actor: Actor,
  now: Time,
): CycleEvent[] {
  const statuses: CycleEvent[] = [];
  const ended: CycleEvent[] = [];
  const started: CycleEvent[] = [];
  const concessions: CycleEvent[] = [];
  after.approvals.forEach((approval, index) => {
    const earlier = before?.approvals[index];
    if (approval === earlier) return;
    concessions.push(...concessionChanges(before, earlier, after, approval, now));
    if (earlier) {
      statuses.push(...statusChange(earlier, approval));
      for (const data of turnsOnlyIn(earlier, approval)) {
        const signed = approval.approvers.some(
          ({ party, signature }) => party.id === data.approver && signature !== null,
        );
        ended.push({ type: 'approval.turn-ended', data: { ...data, signed } });
      }
    }
    for (const data of turnsOnlyIn(approval, earlier)) started.push({ type: 'approval.turn-started', data });
  });
  return [
    ...commandEvents(after, command, actor),
    ...statuses,
    ...ended,
    ...started,
    ...concessions,
    ...cycleChanges(before, after),
  ];
}

export function refusalEvent(command: Command, refusal: Refusal): CycleEvent {
  if (command.type !== 'sign-off')
    return { type: 'command.refused', data: { ...refusal, command: command.type } };
  const { approvalId, parties, decision } = command;
  return {
    type: 'sign-off.refused',
    data: { ...refusal, approvalId: approvalId || null, approver: parties[0] ?? null, decision },
  };
}

/**
 * The event that reports the command itself. `review` and `evaluate` have none: `concessionChanges` reports
 * their effect.
 */
function commandEvents(cycle: Cycle, command: Command, actor: Actor): CycleEvent[] {
  return command.type === 'review' || command.type === 'evaluate'
    ? []
    : [commandEvent(cycle, command, actor)];
}

function commandEvent(cycle: Cycle, command: Command, { id: by, channel }: Actor): CycleEvent {
  switch (command.type) {
    case 'cancel':
      return { type: 'cycle.cancelled', data: { reason: command.reason, by } };
    case 'accept':
      return { type: 'cycle.accepted', data: { reason: command.reason, by } };
    case 'amend':
      return {
        type: 'concession.amended',
        data: { approvalId: command.approvalId, reason: command.reason ?? null, by },
      };
    case 'use': {
      const { approvalId, quantity, serial = null, lot = null } = command;
      const used = approvalIn(cycle, approvalId)?.concession?.used ?? quantity;
      return { type: 'concession.used', data: { approvalId, quantity, used, serial, lot, by } };
    }
    case 'create': {
      const { title, requester, importId, status } = cycle;
      return { type: 'cycle.created', data: { title, requester, importId, status } };
    }
    case 'sign-off': {
      const { approvalId, decision, parties } = command;
      const approval = approvalIn(cycle, approvalId);
      const approver = parties[0] ?? '';
      const signedAt =
        approval?.approvers.findLast(({ party }) => party.id === approver)?.signature?.signedAt ?? null;
      return {
        type: 'sign-off.recorded',
        data: { approvalId, approver, decision, signedAt, round: approval?.round ?? 1, channel, by },
      };
    }
    case 'withdraw':
    case 'recompute':
    case 'reopen': {
      const data = { approvalId: command.approvalId, reason: command.reason ?? null, by };
      if (command.type === 'reopen')
        return {
          type: 'approval.reopened',
          data: { ...data, round: approvalIn(cycle, data.approvalId)?.round ?? 1 },
        };
      return { type: command.type === 'withdraw' ? 'approval.withdrawn' : 'approval.recomputed', data };
    }
    default:
      return { type: 'cycle.changed', data: { by } };
  }
}

function statusChange(earlier: Approval, { id, status, effectiveStatus, round }: Approval): CycleEvent[] {
  if (status === earlier.status && effectiveStatus === earlier.effectiveStatus) return [];
  const previous = { previousStatus: earlier.status, previousEffectiveStatus: earlier.effectiveStatus };
  return [
    {
      type: 'approval.status-changed',
      data: { approvalId: id, status, effectiveStatus, ...previous, round },
    },
  ];
}

function turnsOnlyIn(approval: Approval, other: Approval | undefined): TurnData[] {
  const key = ({ approver, version }: OpenTurn): string => `${version} ${approver.party.id}`;
  const others = new Set(other && openTurnsOn(other).map(key));
  return openTurnsOn(approval)
    .filter((turn) => !others.has(key(turn)))
    .map(({ approver, version, dueAt }) => ({
      approvalId: approval.id,
      approver: approver.party.id,
      round: approval.round,
      turn: version,
      dueAt,
    }));
}

function cycleChanges(before: Cycle | null, after: Cycle): CycleEvent[] {
  const events: CycleEvent[] = [];
  if (before && before.status !== after.status) {
    events.push({
      type: 'cycle.status-changed',
      data: { status: after.status, previousStatus: before.status },
    });
  }
  if (after.stalled && !before?.stalled) {
    events.push({
      type: 'cycle.stalled',
      data: {
        reasons: blockingReasons(after)
          .slice(0, 10)
          .map(({ message }) => message),
      },
    });
  }
  return events;
}
