import {
  EMPTY_METADATA,
  PLAIN_TERMS,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type PropertyDraft,
} from '#domain';
import { shortHash, type FlatFields } from './metadata.js';

/**
 * Returns a key for each approver, derived from the party's id in the file. The key stays the same if a partner adds
 * or reorders approvers.
 */
export function approverKeys(approvers: readonly ApproverDraft[] = []): string[] {
  const seen = new Map<string, number>();
  return approvers.map(({ party }) => {
    seen.set(party.id, (seen.get(party.id) ?? 0) + 1);
    return shortHash([party.id, seen.get(party.id)]);
  });
}

function prefixed(prefix: string, fields: object): FlatFields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [`${prefix}.${name}`, value ?? null]),
  );
}

/**
 * The fields of an approval that must survive a round trip. The status is excluded: it only ever comes from the
 * format's standard field.
 */
export function flattenApproval(approval: ApprovalDraft, keys: readonly string[]): FlatFields {
  const {
    kind = 'approval',
    purpose,
    items = [],
    quorum,
    dueAt,
    chase,
    record,
    concession,
    stated,
    approvers = [],
  } = approval;
  const signers = approvers.map(({ party: { id, ...names }, role, signature }, at) => {
    const { decision, signedAt, comment, concession: cited } = signature ?? {};
    return prefixed(`approver.${keys[at]}`, {
      id,
      names,
      role,
      decision,
      signedAt,
      comment,
      concession: cited,
    });
  });
  return {
    ...prefixed('approval', {
      kind,
      purpose,
      items,
      quorum,
      dueAt,
      chase,
      round: stated?.round ?? 1,
      statusAt: stated?.statusAt,
    }),
    ...prefixed('record', { effectivity: null, ...(record ?? EMPTY_METADATA) }),
    ...prefixed('concession', { serialRanges: null, ...(concession ?? PLAIN_TERMS) }),
    ...Object.fromEntries(signers.flatMap((fields) => Object.entries(fields))),
  };
}

/** The fields of the cycle itself. They are stored in the metadata of its first approval. */
export function flattenCycle({
  title,
  separationOfDuties = false,
  reauthenticate = false,
  relationships,
}: CycleDraft): FlatFields {
  const sorted = relationships
    .map(({ type, relating, related }) => [relating, related, type])
    .sort((one, other) => (JSON.stringify(one) < JSON.stringify(other) ? -1 : 1));
  return prefixed('cycle', {
    title,
    separationOfDuties,
    reauthenticate,
    relationships: sorted.map(([relating, related, type]) => ({ type, relating, related })),
  });
}

export function flattenProperty({ subject, property, values }: PropertyDraft): FlatFields {
  return { ...prefixed('property', { subject, property }), ...prefixed('value', values) };
}

/** Collects the fields under a prefix into one object, omitting nulls. */
export function fieldsUnder(fields: FlatFields, prefix: string): Record<string, unknown> {
  const entries = Object.entries(fields).filter(
    ([path, value]) => path.startsWith(`${prefix}.`) && value !== null,
  );
  return Object.fromEntries(entries.map(([path, value]) => [path.slice(prefix.length + 1), value]));
}
