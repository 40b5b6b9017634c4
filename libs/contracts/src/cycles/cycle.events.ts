import { z } from 'zod';
import { CHANNELS, type CycleEventData, type Item, type PropertyEventData } from '#domain';
import { decision, itemResponse, status } from '../shared/field.schemas.js';
import { coverage, reading } from '../concessions/concession.schemas.js';
import { conformance, valueResponse } from '../properties/property.schemas.js';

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
  dueAt: maybe,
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
  'concession.amended': z.object(deed),
  'concession.used': z.object({
    approvalId: text,
    quantity: count,
    used: count,
    serial: maybe,
    lot: maybe,
    by: text,
  }),
  'concession.condition-evaluated': z.object({
    approvalId: text,
    condition: count,
    result: z.boolean().nullable(),
    inputs: z.array(reading),
    by: maybe,
  }),
  'concession.coverage-changed': z.object({
    approvalId: text,
    coverage,
    previousCoverage: coverage,
    reasons: z.array(text),
  }),
  'concession.expiring': z.object({ approvalId: text, to: maybe }),
  'concession.expired': z.object({ approvalId: text, to: maybe }),
} satisfies {
  [Type in keyof CycleEventData]: z.ZodType<
    Record<keyof Omit<CycleEventData[Type], 'blockedBy' | 'loop'>, unknown>
  >;
};

export const CYCLE_EVENT_COMMON = {
  cycleId: maybe.describe('Null on a refused sign-off whose item picked out no one approval'),
  version: count,
};

export const PROPERTY_EVENTS = {
  'property.values-added': z.object({ count, actual: valueResponse.optional() }),
  'property.conformance-changed': z.object({ conformance, previousConformance: conformance }),
} satisfies Record<keyof PropertyEventData, z.ZodType>;

export const PROPERTY_EVENT_COMMON = {
  propertyId: text,
  subject: itemResponse,
  property: text,
  version: count,
};

export const IMPORT_EVENTS = {
  'import.failed': z.object({ importId: text, name: text, requester: text, code: text, message: text }),
};

type EventsOf<Data, Common> = {
  [Type in keyof Data & string]: { readonly type: `countersign.${Type}`; readonly data: Data[Type] & Common };
}[keyof Data & string];

/** An event of `countersign.events`, told apart by its `type`. */
export type CountersignEvent = { readonly id: string; readonly time: string } & (
  | {
      readonly type: 'countersign.import.failed';
      readonly data: z.infer<(typeof IMPORT_EVENTS)['import.failed']>;
    }
  | EventsOf<CycleEventData, { cycleId: string; version: number }>
  | EventsOf<PropertyEventData, { propertyId: string; subject: Item; property: string; version: number }>
);
