import { z } from 'zod';
import { relationshipType, type ApprovalDraft, type Relationship } from '#domain';
import {
  approvalKind,
  approvalRef,
  decision,
  duration,
  id,
  item,
  listOf,
  optional,
  orNull,
  pathId,
  text,
  time,
} from '../shared/field.schemas.js';
import { termsRequest } from '../concessions/concession.schemas.js';
import { recordFields } from './approval-metadata.schemas.js';

/** More than any configured limit allows. The limits themselves are checked where the cycle is decided. */
const MANY = 200_000;

/** With no name given, a party takes that of the user with its id, or else its id. */
const partyRequest = z
  .strictObject({ id: pathId, name: optional(text(200)), organization: orNull(text(200)) })
  .transform((party) => ({ ...party, name: party.name ?? party.id }));

export const approverRequest = z.strictObject({ party: partyRequest, role: orNull(text(200)) });

export const relationship = z
  .strictObject({ type: text(200).min(1), relating: id, related: id })
  .meta({ id: 'Relationship' }) satisfies z.ZodType<Relationship>;

/** A `Sequence` that decided nothing would let its successor be signed first, so case does not count. */
export const relationshipRequest = relationship.transform((given) => ({
  ...given,
  type: relationshipType(given.type),
}));

const chaseFields = {
  dueIn: orNull(duration),
  reminders: orNull(
    z.strictObject({ before: listOf(duration, 10), after: listOf(duration, 10), every: orNull(duration) }),
  ),
  escalation: listOf(z.strictObject({ after: duration, to: id.describe('A user') }), 10),
};

export const approvalRequest = z
  .strictObject({
    id: pathId,
    kind: optional(approvalKind),
    purpose: orNull(text(1000)),
    items: listOf(item, MANY),
    approvers: listOf(approverRequest, MANY),
    quorum: orNull(z.number()),
    dueAt: orNull(time),
    ...chaseFields,
    ...recordFields,
    concession: optional(termsRequest),
  })
  .refine(({ kind, concession }) => !(kind === 'approval' && concession), {
    path: ['concession'],
    error: "is only for the kind 'concession'",
  })
  .refine(
    ({ dueAt, dueIn, reminders, escalation }) =>
      dueAt !== null || dueIn !== null || (!reminders && escalation.length === 0),
    'needs dueAt or dueIn, which reminders and escalation count from',
  )
  .transform(
    ({
      identifiers,
      names,
      descriptions,
      classifications,
      reasons,
      validDate,
      dueIn,
      reminders,
      escalation,
      ...approval
    }): ApprovalDraft => {
      const ifAny = <Fields extends object>(fields: Fields): Fields | undefined =>
        Object.values(fields).some((value) => value !== null && !(Array.isArray(value) && value.length === 0))
          ? fields
          : undefined;
      return {
        ...approval,
        kind: approval.kind ?? (approval.concession ? 'concession' : 'approval'),
        chase: ifAny({ dueIn, reminders, escalation }),
        record: ifAny({ identifiers, names, descriptions, classifications, reasons, validDate }),
      };
    },
  );

export const cycleRequest = z.strictObject({
  id: optional(
    pathId.refine((value) => !/^[\da-f]{16}-/.test(value), 'has the form that is kept for imported cycles'),
  ),
  title: optional(text(200)),
  restricted: z.boolean().default(false),
  separationOfDuties: z.boolean().default(false),
  reauthenticate: z.boolean().default(false),
  approvals: z.array(approvalRequest).max(MANY),
  relationships: listOf(relationshipRequest, MANY),
});

export const extensionRequest = z.strictObject({
  approvals: listOf(approvalRequest, MANY),
  approvers: listOf(approverRequest.extend({ approvalId: id }), 1000),
  relationships: listOf(relationshipRequest, MANY),
});

export const signOffFields = {
  decision,
  comment: optional(text(4000)),
  round: optional(z.int()),
  concession: optional(approvalRef),
  contentHash: optional(text(64)),
};

export const signOffRequest = z.strictObject({ ...signOffFields, approver: optional(id) });
export const reassignRequest = z.strictObject({ to: partyRequest, reason: optional(text(4000)) });
export const changeRequest = z.strictObject({ reason: optional(text(4000)) });
