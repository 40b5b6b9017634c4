import { itemKey, itemLabel, listed, type Item } from '#domain';
import { OWN_CLASSES } from '../plcs/vocabulary.js';
import type { ReadContext } from '../read-context.js';
import type { RawAssignment, RawTerms } from './raw-terms.js';
import { hasRole, isConcessionClass } from './roles.js';

export interface Subjects {
  readonly items: readonly Item[];
  readonly restrictedItems: readonly Item[];
}

const isProduct = ({ type }: Item): boolean => /^(part|product)/.test(type);

/**
 * Splits the items of a concession into those whose departures it covers, and those that it only restricts. C046
 * assigns one concession to a part and to the aircraft that it is fitted to, and may classify both assignments alike.
 */
export function subjectsOf(raw: RawTerms, context: ReadContext): Subjects {
  const open = raw.assignments.filter(
    ({ roles, items }) =>
      items.length > 0 && !hasRole(roles, /^restriction$|(affected|restricted)_(item|product|assembly)/),
  );
  const marked = open.filter(({ roles }) => roles.includes(OWN_CLASSES.subject));
  const classified = open.filter(({ roles }) =>
    roles.some((role) => isConcessionClass(role, context.classes)),
  );
  const items =
    marked.length > 0
      ? itemsIn(marked)
      : chooseParts(classified.length > 0 ? classified : open, raw, context);
  const keys = new Set(items.map(itemKey));
  return { items, restrictedItems: itemsIn(raw.assignments).filter((item) => !keys.has(itemKey(item))) };
}

export function itemsIn(assignments: readonly RawAssignment[]): Item[] {
  return [
    ...new Map(assignments.flatMap(({ items }) => items).map((item) => [itemKey(item), item])).values(),
  ];
}

/** Tells the parts from the assemblies: by the product structure, by the evidence, or else by the order of the assignments. */
function chooseParts(candidates: readonly RawAssignment[], raw: RawTerms, { warn }: ReadContext): Item[] {
  const all = itemsIn(candidates);
  const { contains, place } = raw;
  const parts = contains
    ? all.filter((whole) => !all.some((part) => part.id !== whole.id && contains(whole, part)))
    : all;
  const partKeys = new Set(parts.map(itemKey));
  const groups = candidates
    .map(({ items }) => items.filter((item) => partKeys.has(itemKey(item))))
    .filter((items) => items.some(isProduct) || !parts.some(isProduct));
  const withIds = (ids: ReadonlySet<string>): Item[] => parts.filter(({ id }) => ids.has(id));
  const idsIn = (items: readonly Item[]): Set<string> => new Set(items.map(({ id }) => id));
  const first = idsIn(groups.find((items) => items.length > 0) ?? []);
  if (groups.flat().every(({ id }) => first.has(id))) return parts;

  const evidence = raw.justifications.flatMap((justification) => justification.evidence);
  const cited = withIds(idsIn(evidence.flatMap((one) => (one.kind === 'value' ? [one.subject] : []))));
  const chosen = cited.length > 0 ? cited : raw.assignmentsAreOrdered ? withIds(first) : [];
  const covered = chosen.length === 0 ? 'none of them' : `only ${listed(chosen.map(itemLabel))}`;
  if (chosen.length < parts.length)
    warn({
      code: 'concession_subject_assumed',
      message: `${place.ref} is a concession for ${listed(parts.map(itemLabel))}, and does not say which is the nonconforming part. It covers ${covered}, and restricts the others`,
      ...place,
    });
  return chosen;
}
