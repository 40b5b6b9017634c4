import { z } from 'zod';
import { relationshipType, type ApprovalDraft, type Relationship } from '#domain';
import { period, termsRequest } from '../concessions/concession.schemas.js';
import { approvalKind, approvalRef, decision, item } from '../shared/domain.schemas.js';
import { duration, id, listOf, optional, orNull, pathId, text, time } from '../shared/field.schemas.js';
import { metadataFields } from './approval-metadata.schemas.js';

/** An upper bound above every configurable limit. The approvals service checks the configured limits. */
const MAX_LIST_LENGTH = 200_000;

/**
 * A party in a request. Its name defaults to its id; the gateway then fills in the name of the user with
 * that id.
 */
const partyRequest = z
  .strictObject({ id: pathId, name: optional(text(200)), organization: orNull(text(200)) })
  .transform((party) => ({ ...party, name: party.name ?? party.id }));

export const approverRequest = z.strictObject({ party: partyRequest, role: orNull(text(200)) });

export const relationship = z
  .strictObject({ type: text(200).min(1), relating: id, related: id })
  .meta({ id: 'Relationship' }) satisfies z.ZodType<Relationship>;

/**
 * A relationship whose type is matched case-insensitively. Otherwise `Sequence` would be an unknown type,
 * and would not enforce the order of signing.
 */
export const relationshipRequest = relationship.transform((given) => ({
  ...given,
  type: relationshipType(given.type),
}));

const reminderFields = {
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
    items: listOf(item, MAX_LIST_LENGTH),
    approvers: listOf(approverRequest, MAX_LIST_LENGTH),
    quorum: orNull(z.number()),
    dueAt: orNull(time),
    ...reminderFields,
    ...metadataFields,
    effectivity: optional(period).describe('When the approval is valid. A period alone makes no concession'),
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
      effectivity,
      dueIn,
      reminders,
      escalation,
      ...approval
    }): ApprovalDraft => {
      const unlessEmpty = <Fields extends object>(fields: Fields): Fields | undefined =>
        Object.values(fields).some((value) => value !== null && !(Array.isArray(value) && value.length === 0))
          ? fields
          : undefined;
      return {
        ...approval,
        kind: approval.kind ?? (approval.concession ? 'concession' : 'approval'),
        chase: unlessEmpty({ dueIn, reminders, escalation }),
        record: unlessEmpty({
          identifiers,
          names,
          descriptions,
          classifications,
          reasons,
          validDate,
          ...(effectivity && { effectivity }),
        }),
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
  approvals: z.array(approvalRequest).max(MAX_LIST_LENGTH),
  relationships: listOf(relationshipRequest, MAX_LIST_LENGTH),
});

export const extensionRequest = z.strictObject({
  approvals: listOf(approvalRequest, MAX_LIST_LENGTH),
  approvers: listOf(approverRequest.extend({ approvalId: id }), 1000),
  relationships: listOf(relationshipRequest, MAX_LIST_LENGTH),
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

/** For an act that is always recorded with its reason. */
export const reasonRequest = z.strictObject({ reason: text(4000).trim().min(1) });
