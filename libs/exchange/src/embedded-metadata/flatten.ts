import {
  EMPTY_RECORD,
  PLAIN_TERMS,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type PropertyDraft,
} from '#domain';
import { shortHash, type FlatFields } from './metadata.js';

/** Names each approver by how the file gives them, so that the name holds if a partner adds or reorders approvers. */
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

/** All that an export must bring back of an approval. Its status is not among them: only the standard field ever gives that. */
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
    ...prefixed('record', record ?? EMPTY_RECORD),
    ...prefixed('concession', concession ?? PLAIN_TERMS),
    ...Object.fromEntries(signers.flatMap((fields) => Object.entries(fields))),
  };
}

/** These go with a cycle's first approval. */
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

/** The facts under a prefix, as one object. A null one is left out. */
export function fieldsUnder(fields: FlatFields, prefix: string): Record<string, unknown> {
  const entries = Object.entries(fields).filter(
    ([path, value]) => path.startsWith(`${prefix}.`) && value !== null,
  );
  return Object.fromEntries(entries.map(([path, value]) => [path.slice(prefix.length + 1), value]));
}
