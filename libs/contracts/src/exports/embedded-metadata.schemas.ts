import { z } from 'zod';
import { concessionResponse } from '../concessions/concession.schemas.js';
import { justificationResponse, textResponse } from '../cycles/approval-metadata.schemas.js';
import { relationship } from '../cycles/cycle-request.schemas.js';
import { valueResponse } from '../properties/property.schemas.js';
import {
  approvalKind,
  approvalRef,
  decision,
  itemResponse,
  party,
  status,
} from '../shared/domain.schemas.js';
import { duration, orNull, pathId, text, time } from '../shared/field.schemas.js';

const durations = z.array(duration).max(10);
const anyString = z.string();
const { justifications, documents, serials, lots, conditions, restrictedItems } = concessionResponse.shape;

/**
 * The schemas of the Countersign metadata that an export embeds. On import, this metadata may replace the
 * file's standard fields.
 */
export const EMBEDDED_METADATA_SCHEMAS = {
  note: z.object({
    cycle: text(400).optional(),
    started: time.optional(),
    approval: pathId.optional(),
    signOffOf: pathId.optional(),
    refusal: z.object({ status, rejectedBy: z.array(text(200)) }).optional(),
    patches: z.record(z.string(), z.tuple([z.string(), z.unknown()])).optional(),
  }),
  cycle: z.object({
    title: text(400).optional(),
    separationOfDuties: z.boolean(),
    reauthenticate: z.boolean(),
    relationships: z.array(relationship.extend({ type: anyString })),
  }),
  approval: z.object({
    kind: approvalKind,
    purpose: orNull(anyString),
    items: z.array(itemResponse),
    quorum: orNull(z.int().min(1)),
    dueAt: orNull(time),
    chase: z
      .object({
        dueIn: duration.nullable(),
        reminders: z.object({ before: durations, after: durations, every: duration.nullable() }).nullable(),
        escalation: z.array(z.object({ after: duration, to: text(200) })).max(10),
      })
      .optional(),
    round: z.int().min(1),
    statusAt: orNull(time),
  }),
  record: z.object({
    identifiers: z.array(z.object({ id: anyString, owner: anyString.nullable() })),
    names: z.array(textResponse),
    descriptions: z.array(textResponse),
    classifications: z.array(anyString),
    reasons: z.array(justificationResponse),
    validDate: orNull(time),
    effectivity: z.object({ from: time, to: time.nullable() }).optional(),
  }),
  terms: z.object({
    class: anyString,
    justifications,
    documents,
    effectivity: orNull(z.object({ from: time, to: time.nullable() })),
    serials,
    serialRanges: z.array(z.object({ from: anyString, to: anyString.nullable() })).optional(),
    lots,
    quantity: orNull(z.int().min(1)),
    conditions,
    restrictedItems,
  }),
  approver: z.object({
    id: text(200),
    names: party.omit({ id: true, claimedId: true }),
    role: orNull(anyString),
    decision: orNull(decision),
    signedAt: orNull(time),
    comment: anyString.optional(),
    concession: approvalRef.optional(),
  }),
  property: z.object({
    subject: itemResponse,
    property: anyString,
    values: z.array(valueResponse.refine(({ createdAt }) => time.optional().safeParse(createdAt).success)),
  }),
};
