import type { z } from 'zod';
import { NOTE_SHAPES } from '#contracts';
import {
  withoutRepeats,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type PropertyDraft,
  type Relationship,
} from '#domain';
import { ReadError, type Place, type Warn } from '#part21';
import { draftOf } from '../split-into-cycles.js';
import { approversOfPart, signsFor } from '../pdm/hierarchy.js';
import { append } from '../append.js';
import type { FileCycle, FileProperty, NotedApproval } from '../read-context.js';
import { approverKeys, factsOfApproval, factsOfCycle, factsOfProperty, under } from './flatten.js';
import { noteJson, patched, type Facts, type Note } from './metadata.js';

/** A note comes from outside like the rest of the file. One that is garbled could hide a concession's limits, so the file fails. */
function checked<Shape>(schema: z.ZodType<Shape>, value: () => unknown, place: Place): Shape {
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

function noteIn(text: string | undefined, place: Place = {}): Note {
  return text === undefined ? {} : checked(NOTE_SHAPES.note, () => JSON.parse(noteJson(text)), place);
}

/** A cycle as the standard fields give it, under the ids in its notes. */
export interface Recognised {
  readonly draft: CycleDraft;
  readonly notes: ReadonlyMap<string, Note>;
}

/** Joins the pieces of each cycle that Countersign exported: not all of a cycle's approvals need be related. */
export function recognise(pieces: readonly FileCycle[], key: string, warn: Warn): Recognised[] {
  const byCycle = new Map<string, FileCycle[]>();
  for (const piece of pieces) {
    const noted = piece.approvals.find(({ note }) => note !== undefined);
    const { cycle, started } = noteIn(noted?.note, noted?.stated?.source);
    append(byCycle, JSON.stringify([cycle, started]), piece);
  }
  return [...byCycle.values()].map((own) =>
    renamed(
      own.flatMap(({ approvals }) => approvals),
      own.flatMap(({ relationships }) => relationships),
      key,
      warn,
    ),
  );
}

function renamed(
  read: readonly NotedApproval[],
  links: readonly Relationship[],
  key: string,
  warn: Warn,
): Recognised {
  const all = read
    .toSorted((one, other) => (one.stated?.source.line ?? 0) - (other.stated?.source.line ?? 0))
    .map(({ note, ...approval }) => ({ approval, note: noteIn(note, approval.stated?.source) }));
  const claimed = new Map<string, ApprovalDraft>();
  for (const { approval, note } of all)
    if (note.approval !== undefined && !claimed.has(note.approval)) claimed.set(note.approval, approval);
  const parts = new Map<ApprovalDraft, ApprovalDraft[]>();
  const ids = new Map<string, string>();
  const notes = new Map<string, Note>();
  for (const { approval, note } of all) {
    const whole = note.signOffOf === undefined ? undefined : claimed.get(note.signOffOf);
    if (whole && signsFor(approval, whole, warn)) {
      append(parts, whole, approval);
      continue;
    }
    let id = note.approval ?? approval.id;
    // A partner may have added an approval, or copied one along with its note.
    while (notes.has(id) || (id !== note.approval && claimed.has(id))) id += '_';
    ids.set(approval.id, id);
    notes.set(id, note);
  }
  const approvals = all.flatMap(({ approval }) => {
    const id = ids.get(approval.id);
    if (id === undefined) return [];
    const ofParts = (parts.get(approval) ?? []).flatMap((part) => approversOfPart(part, warn));
    return [{ ...approval, id, approvers: [...(approval.approvers ?? []), ...ofParts] }];
  });
  const relationships = links.flatMap(({ type, ...ends }) => {
    const [relating, related] = [ids.get(ends.relating), ids.get(ends.related)];
    return relating === undefined || related === undefined ? [] : [{ type, relating, related }];
  });
  return { draft: { ...draftOf(key, approvals, relationships), id: `${key}-${all[0]?.approval.id}` }, notes };
}

export function restoreCycle({ draft, notes }: Recognised): CycleDraft {
  const approvals = draft.approvals.map((approval) =>
    restoreApproval(approval, notes.get(approval.id) ?? {}),
  );
  const ofCycle = [...notes.values()].filter((note) => note.cycle !== undefined);
  const { cycle, started } = ofCycle[0] ?? {};
  // The approval that was written first has the cycle's settings, but a partner's program may have moved it.
  const { patches } =
    ofCycle.find((note) => Object.keys(note.patches ?? {}).some((path) => path.startsWith('cycle.'))) ?? {};
  const place = approvals[0]?.stated?.source ?? {};
  // No format has a title. The one that reading makes up changes with the file, so it is no base for a patch.
  const { relationships, ...whole } = checked(
    NOTE_SHAPES.cycle,
    () => under(patched(factsOfCycle({ ...draft, title: undefined }), patches), 'cycle'),
    place,
  );
  const known = relationships.filter(({ relating, related }) => notes.has(relating) && notes.has(related));
  const origin = cycle !== undefined && started !== undefined ? { cycleId: cycle, started } : undefined;
  return { ...draft, ...whole, approvals, relationships: withoutRepeats(known), origin };
}

function restoreApproval(approval: ApprovalDraft, { patches }: Note): ApprovalDraft {
  const { id, stated, approvers = [] } = approval;
  if (!patches || !stated) return approval;
  const keys = approverKeys(approvers);
  const facts = patched(factsOfApproval(approval, keys), patches);
  const part = <Shape>(schema: z.ZodType<Shape>, prefix: string): Shape =>
    checked(schema, () => under(facts, prefix), stated.source);
  const { round, statusAt, ...own } = part(NOTE_SHAPES.approval, 'approval');
  if (own.quorum !== null && own.quorum > approvers.length) own.quorum = null;
  const byApprover = new Map<string, Record<string, unknown>>(keys.map((key) => [key, {}]));
  for (const [path, value] of Object.entries(under(facts, 'approver')))
    Object.assign(byApprover.get(path.slice(0, 8)) ?? {}, { [path.slice(9)]: value });
  return {
    id,
    ...own,
    record: part(NOTE_SHAPES.record, 'record'),
    concession: own.kind === 'concession' ? part(NOTE_SHAPES.terms, 'concession') : undefined,
    approvers: approvers.map((approver, at) =>
      restoreApprover(approver, byApprover.get(keys[at] ?? '') ?? {}, stated.source),
    ),
    stated: { ...stated, round, statusAt },
  };
}

/** A file cannot name a user here. The id that it claims is kept apart, for merging into the cycle that it came from. */
function restoreApprover({ party }: ApproverDraft, facts: Facts, place: Place): ApproverDraft {
  const { id, names, role, decision, ...signed } = checked(NOTE_SHAPES.approver, () => facts, place);
  const identity = id.startsWith('file:') ? { id } : { id: party.id, claimedId: id };
  return {
    party: { ...identity, ...names },
    role,
    signature: decision && { decision, ...signed, channel: 'file' },
  };
}

export function restoreProperty({ note, place, ...property }: FileProperty): PropertyDraft {
  const facts = patched(factsOfProperty(property), noteIn(note, place).patches);
  return checked(
    NOTE_SHAPES.property,
    () => ({ ...under(facts, 'property'), values: Object.values(under(facts, 'value')) }),
    place,
  );
}
