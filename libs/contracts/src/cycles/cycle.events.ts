import { z } from 'zod';
import { CHANNELS, type CycleEventData, type HoldEventData } from '#domain';
import { coverage, reading } from '../concessions/concession.schemas.js';
import { decision, status } from '../shared/domain.schemas.js';

const string = z.string();
const count = z.int();
const nullableString = string.nullable();
const refusal = {
  code: string,
  message: string,
  blockedBy: z.array(string).optional(),
  loop: z.array(string).optional(),
};
const turn = {
  approvalId: string,
  approver: string,
  round: count,
  dueAt: nullableString,
  turn: count.describe("The cycle's version when the turn began"),
};
const approvalAction = { approvalId: string, reason: nullableString, by: string };

/** The data of each cycle event, besides `cycleId` and `version`. */
export const CYCLE_EVENTS = {
  'cycle.created': z.object({ title: string, requester: nullableString, importId: nullableString, status }),
  'cycle.changed': z.object({ by: string }),
  'cycle.cancelled': z.object({ reason: string, by: string }),
  'cycle.accepted': z.object({ reason: string, by: string }),
  'cycle.status-changed': z.object({ status, previousStatus: status }),
  'cycle.stalled': z.object({ reasons: z.array(string) }),
  'sign-off.recorded': z.object({
    approvalId: string,
    approver: string,
    decision,
    signedAt: nullableString,
    round: count,
    channel: z.enum(CHANNELS),
    by: string,
  }),
  'sign-off.refused': z.object({
    ...refusal,
    approvalId: nullableString,
    approver: nullableString,
    decision,
  }),
  'command.refused': z.object({ ...refusal, command: string }),
  'approval.status-changed': z.object({
    approvalId: string,
    status,
    effectiveStatus: status,
    previousStatus: status,
    previousEffectiveStatus: status,
    round: count,
  }),
  'approval.turn-started': z.object(turn),
  'approval.turn-ended': z.object({ ...turn, signed: z.boolean() }),
  'approval.withdrawn': z.object(approvalAction),
  'approval.reopened': z.object({ ...approvalAction, round: count }),
  'approval.recomputed': z.object(approvalAction),
  'concession.amended': z.object(approvalAction),
  'concession.used': z.object({
    approvalId: string,
    quantity: count,
    used: count,
    serial: nullableString,
    lot: nullableString,
    by: string,
  }),
  'concession.condition-evaluated': z.object({
    approvalId: string,
    condition: count,
    result: z.boolean().nullable(),
    inputs: z.array(reading),
    by: nullableString,
  }),
  'concession.coverage-changed': z.object({
    approvalId: string,
    coverage,
    previousCoverage: coverage,
    reasons: z.array(string),
  }),
  'concession.expiring': z.object({ approvalId: string, to: nullableString }),
  'concession.expired': z.object({ approvalId: string, to: nullableString }),
} satisfies {
  [Type in Exclude<keyof CycleEventData, keyof HoldEventData>]: z.ZodType<
    Record<keyof Omit<CycleEventData[Type], 'blockedBy' | 'loop'>, unknown>
  >;
};

export const CYCLE_EVENT_FIELDS = {
  cycleId: nullableString.describe('Null on a refused sign-off whose item picked out no one approval'),
  version: count,
};
