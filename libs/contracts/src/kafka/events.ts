import { z } from 'zod';
import { CHANNELS, type CycleEventData } from '#domain';
import { decision, status } from '../shapes/basics.js';

const [text, count] = [z.string(), z.int()];
const maybe = text.nullable();
const refusal = {
  code: text,
  message: text,
  blockedBy: z.array(text).optional(),
  loop: z.array(text).optional(),
};
const turn = {
  approvalId: text,
  approver: text,
  round: count,
  turn: count.describe("The cycle's version when the turn began"),
};
const deed = { approvalId: text, reason: maybe, by: text };

/** What each event about a cycle holds, besides `cycleId` and `version`. */
export const CYCLE_EVENTS = {
  'cycle.created': z.object({ title: text, requester: maybe, importId: maybe, status }),
  'cycle.changed': z.object({ by: text }),
  'cycle.status-changed': z.object({ status, previousStatus: status }),
  'cycle.stalled': z.object({ reasons: z.array(text) }),
  'sign-off.recorded': z.object({
    approvalId: text,
    approver: text,
    decision,
    signedAt: maybe,
    round: count,
    channel: z.enum(CHANNELS),
    by: text,
  }),
  'sign-off.refused': z.object({ ...refusal, approvalId: maybe, approver: maybe, decision }),
  'command.refused': z.object({ ...refusal, command: text }),
  'approval.status-changed': z.object({
    approvalId: text,
    status,
    effectiveStatus: status,
    previousStatus: status,
    previousEffectiveStatus: status,
    round: count,
  }),
  'approval.turn-started': z.object(turn),
  'approval.turn-ended': z.object({ ...turn, signed: z.boolean() }),
  'approval.withdrawn': z.object(deed),
  'approval.reopened': z.object({ ...deed, round: count }),
  'approval.recomputed': z.object(deed),
} satisfies {
  [Type in keyof CycleEventData]: z.ZodType<
    Record<keyof Omit<CycleEventData[Type], 'blockedBy' | 'loop'>, unknown>
  >;
};

export const CYCLE_EVENT_COMMON = {
  cycleId: maybe.describe('Null on a refused sign-off whose item picked out no one approval'),
  version: count,
};

/** An event of `countersign.events`, told apart by its `type`. */
export type CountersignEvent = {
  [Type in keyof CycleEventData]: {
    readonly type: `countersign.${Type}`;
    readonly data: CycleEventData[Type] & { cycleId: string; version: number };
  };
}[keyof CycleEventData];
