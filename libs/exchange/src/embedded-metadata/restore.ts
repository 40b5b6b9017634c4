import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { EMBEDDED_METADATA_SCHEMAS } from '#contracts';
import {
  PLAIN_TERMS,
  withoutRepeats,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type FailedCondition,
  type PropertyDraft,
  type Relationship,
  type Terms,
} from '#domain';
import { ReadError, type Place, type Warn } from '#part21';
import { withoutGuessedRejections } from '../ambiguous-signatures.js';
import { append } from '../append.js';
import { matchesParent, withChildren } from '../pdm/hierarchy.js';
import type { FileApproval, FileCycle, FileProperty } from '../read-context.js';
import { createDraft } from '../split-into-cycles.js';
import { approverKeys, fieldsUnder, flattenApproval, flattenCycle, flattenProperty } from './flatten.js';
import { applyPatches, metadataJson, type EmbeddedMetadata, type FlatFields } from './metadata.js';

/**
 * Validates embedded metadata, which is as untrusted as the rest of the file. Invalid metadata fails the whole file,
 * because ignoring it could hide a concession's limits.
 */
function parseOrFail<Shape>(schema: z.ZodType<Shape>, value: () => unknown, place: Place): Shape {
  try {
    return schema.parse(value());
  } catch {
    throw new ReadError(
      'note_damaged',
      `the note that Countersign wrote on ${place.ref ?? 'a property'} has been changed: ask for the file again`,
      place,
    );
  }
}

function parseMetadata(text: string | undefined, place: Place = {}): EmbeddedMetadata {
  return text === undefined
    ? {}
    : parseOrFail(EMBEDDED_METADATA_SCHEMAS.note, () => JSON.parse(metadataJson(text)), place);
}

/** A cycle as the standard fields give it, with the approval ids from its embedded metadata. */
export interface IdentifiedCycle {
  readonly draft: CycleDraft;
  readonly metadataById: ReadonlyMap<string, EmbeddedMetadata>;
}

/**
 * Groups approvals into the cycles that Countersign exported, by their embedded metadata. A cycle whose approvals are
 * not all related is read as several pieces.
 */
export function identifyCycles(pieces: readonly FileCycle[], key: string, warn: Warn): IdentifiedCycle[] {
  const byCycle = new Map<string, FileCycle[]>();
  for (const piece of pieces) {
    const withMetadata = piece.approvals.find(({ metadata }) => metadata !== undefined);
    const { cycle, started } = parseMetadata(withMetadata?.metadata, withMetadata?.stated?.source);
    append(byCycle, JSON.stringify([cycle, started]), piece);
  }
  return [...byCycle.values()].map((own) =>
    withOriginalIds(
      own.flatMap(({ approvals }) => approvals),
      own.flatMap(({ relationships }) => relationships),
      key,
      warn,
    ),
  );
}

function withOriginalIds(
  read: readonly FileApproval[],
  links: readonly Relationship[],
  key: string,
  warn: Warn,
): IdentifiedCycle {
  const all = read
    .toSorted((one, other) => (one.stated?.source.line ?? 0) - (other.stated?.source.line ?? 0))
    .map(({ metadata, ...approval }) => ({
      approval,
      metadata: parseMetadata(metadata, approval.stated?.source),
    }));
  const claimed = new Map<string, ApprovalDraft>();
  for (const { approval, metadata } of all)
    if (metadata.approval !== undefined && !claimed.has(metadata.approval))
      claimed.set(metadata.approval, approval);
  const children = new Map<ApprovalDraft, ApprovalDraft[]>();
  const ids = new Map<string, string>();
  const metadataById = new Map<string, EmbeddedMetadata>();
  for (const { approval, metadata } of all) {
    const parent = metadata.signOffOf === undefined ? undefined : claimed.get(metadata.signOffOf);
    if (parent && matchesParent(approval, parent, warn)) {
      append(children, parent, approval);
      continue;
    }
    let id = metadata.approval ?? approval.id;
    // Keeps ids unique: a partner may have added an approval, or copied one along with its metadata.
    while (metadataById.has(id) || (id !== metadata.approval && claimed.has(id))) id += '_';
    ids.set(approval.id, id);
    metadataById.set(id, metadata);
  }
  const approvals = all.flatMap(({ approval }) => {
    const id = ids.get(approval.id);
    if (id === undefined) return [];
    return [{ ...withChildren(withoutGuessedRejections(approval), children.get(approval) ?? [], warn), id }];
  });
  const relationships = links.flatMap(({ type, ...ends }) => {
    const [relating, related] = [ids.get(ends.relating), ids.get(ends.related)];
    return relating === undefined || related === undefined ? [] : [{ type, relating, related }];
  });
  return {
    draft: { ...createDraft(key, approvals, relationships), id: `${key}-${all[0]?.approval.id}` },
    metadataById,
  };
}

export function restoreCycle({ draft, metadataById }: IdentifiedCycle): CycleDraft {
  const approvals = draft.approvals.map((approval) =>
    restoreApproval(approval, metadataById.get(approval.id) ?? {}),
  );
  const ofCycle = [...metadataById.values()].filter((metadata) => metadata.cycle !== undefined);
  const { cycle, started } = ofCycle[0] ?? {};
  // The cycle's settings are written on its first approval, but a partner's software may have reordered them.
  const { patches } =
    ofCycle.find((metadata) =>
      Object.keys(metadata.patches ?? {}).some((path) => path.startsWith('cycle.')),
    ) ?? {};
  const place = approvals[0]?.stated?.source ?? {};
  // No format stores a title. The title generated on reading changes with the file, so a patch cannot be based on it.
  const { relationships, ...settings } = parseOrFail(
    EMBEDDED_METADATA_SCHEMAS.cycle,
    () => fieldsUnder(applyPatches(flattenCycle({ ...draft, title: undefined }), patches), 'cycle'),
    place,
  );
  const known = relationships.filter(
    ({ relating, related }) => metadataById.has(relating) && metadataById.has(related),
  );
  const refusals = [...metadataById].flatMap(([approvalId, { refusal }]) =>
    refusal ? [{ approvalId, ...refusal }] : [],
  );
  const origin =
    cycle !== undefined && started !== undefined ? { cycleId: cycle, started, refusals } : undefined;
  return { ...draft, ...settings, approvals, relationships: withoutRepeats(known), origin };
}

function restoreApproval(approval: ApprovalDraft, { patches }: EmbeddedMetadata): ApprovalDraft {
  const { id, stated, approvers = [] } = approval;
  if (!patches || !stated) return approval;
  const keys = approverKeys(approvers);
  const fields = applyPatches(flattenApproval(approval, keys), patches);
  const section = <Shape>(schema: z.ZodType<Shape>, prefix: string): Shape =>
    parseOrFail(schema, () => fieldsUnder(fields, prefix), stated.source);
  const { round, statusAt, ...own } = section(EMBEDDED_METADATA_SCHEMAS.approval, 'approval');
  if (own.quorum !== null && own.quorum > approvers.length) own.quorum = null;
  const byApprover = new Map<string, Record<string, unknown>>(keys.map((key) => [key, {}]));
  for (const [path, value] of Object.entries(fieldsUnder(fields, 'approver')))
    Object.assign(byApprover.get(path.slice(0, 8)) ?? {}, { [path.slice(9)]: value });
  const terms = withFailedConditions(
    section(EMBEDDED_METADATA_SCHEMAS.terms, 'concession'),
    stated.failedConditions,
  );
  // The metadata cannot make a plain approval of one to which a partner has added limits.
  const kind = isDeepStrictEqual(terms, PLAIN_TERMS) ? own.kind : 'concession';
  return {
    id,
    ...own,
    kind,
    record: section(EMBEDDED_METADATA_SCHEMAS.record, 'record'),
    concession: kind === 'concession' ? terms : undefined,
    approvers: approvers.map((approver, at) =>
      restoreApprover(approver, byApprover.get(keys[at] ?? '') ?? {}, stated.source),
    ),
    stated: { ...stated, round, statusAt },
  };
}

/** Keeps each condition that the file evaluates as false, even if the metadata holds it as a test or a limit. */
function withFailedConditions(terms: Terms, failed: readonly FailedCondition[] = []): Terms {
  const missing = failed.filter(
    ({ text }) => !terms.conditions.some((one) => 'text' in one && one.text === text),
  );
  return { ...terms, conditions: [...terms.conditions, ...missing.map(({ text }) => ({ text }))] };
}

/**
 * Restores an approver. A file is not trusted to identify a user, so a user id in it becomes `claimedId`, which is
 * used to merge the file into its original cycle.
 */
function restoreApprover(
  { party, childStatus }: ApproverDraft,
  fields: FlatFields,
  place: Place,
): ApproverDraft {
  const { id, names, role, decision, ...signed } = parseOrFail(
    EMBEDDED_METADATA_SCHEMAS.approver,
    () => fields,
    place,
  );
  const identity = id.startsWith('file:') ? { id } : { id: party.id, claimedId: id };
  return {
    party: { ...identity, ...names },
    role,
    childStatus,
    signature: decision && { decision, ...signed, channel: 'file' },
  };
}

export function restoreProperty({ metadata, place, ...property }: FileProperty): PropertyDraft {
  const fields = applyPatches(flattenProperty(property), parseMetadata(metadata, place).patches);
  return parseOrFail(
    EMBEDDED_METADATA_SCHEMAS.property,
    () => ({ ...fieldsUnder(fields, 'property'), values: Object.values(fieldsUnder(fields, 'value')) }),
    place,
  );
}
