import { convert, latest, type Value } from '#domain';
import { ReadError } from '#part21';
import type { FileProperty } from '../read-context.js';
import type { Entity } from '../step/entities.js';
import { textUnlessPlaceholder, type AssignmentIndex } from './assignment-index.js';
import { findMetadata } from './raw-approval.js';
import { checkedValue, roleFrom, unitFrom } from './values.js';
import { readItem } from './read-items.js';
import { PLCS_N11452, PLCS } from './schema.js';
import { OWN_CLASSES } from './vocabulary.js';

type Described = 'role' | 'createdAt' | 'creator';
type Form = Value extends infer One ? (One extends Value ? Omit<One, Described> : never) : never;

export function readProperty(assignments: AssignmentIndex, property: Entity): FileProperty {
  const { entities } = assignments;
  const name =
    assignments.classesOf(property).find((one) => one !== OWN_CLASSES.cited) ??
    textUnlessPlaceholder(property, 'name') ??
    property.throwMissing('name or class');
  const values = assignments.on(property, PLCS.value).flatMap((link) => {
    const representation = entities.follow(link, 'representation', PLCS.representation);
    const form = formOf(assignments, representation);
    const createdAt = latest(assignments.datesOn(representation).map(({ time }) => time)) ?? undefined;
    const described = {
      role: roleFrom(assignments.rolesOf(link)),
      createdAt,
      creator: assignments.assignedPartyName(representation),
    };
    return form ? [checkedValue({ ...form, ...described }, representation.place)] : [];
  });
  const metadata = findMetadata(assignments.documentsOn(property).descriptors);
  return {
    subject: readItem(assignments, property, property.reference('subject')),
    property: name,
    values,
    metadata,
    place: property.place,
  };
}

/**
 * Reads the value of a representation. Ranges and tolerances are looked for first, because their bounds and nominal
 * values are also listed among the items.
 */
function formOf(assignments: AssignmentIndex, representation: Entity): Form | undefined {
  const { entities, context } = assignments;
  const items = representation.references('items');
  const item = [PLCS.range, PLCS.tolerance, PLCS.limit, PLCS.number, PLCS.text].flatMap((entityType) =>
    items.flatMap((id) => entities.find(id, entityType) ?? []),
  )[0];
  if (!item) {
    for (const id of items)
      if (!entities.file.defines(id)) throw entities.referenceError(representation, id, []);
    context.warn({
      code: 'not_read',
      message: `${representation.label} holds a kind of value that is not read`,
      ...representation.place,
    });
    return undefined;
  }
  const quantity = (of: Entity): { value: number; unit?: string } => {
    const unit = entities.follow(of, 'unit', PLCS.unit);
    const names = [
      ...assignments.classesOf(unit),
      ...[textUnlessPlaceholder(unit, 'name')].filter((name) => name !== null),
    ];
    return {
      value: of.number('value') ?? of.throwMissing('value'),
      unit: unitFrom(names, unit.place, context),
    };
  };
  const inner = (attribute: string): ReturnType<typeof quantity> =>
    quantity(entities.follow(item, attribute, PLCS.number, PLCS.bareNumber));
  if (item.entityType === PLCS.text) return { form: 'text', text: item.requiredText('text') };
  if (item.entityType === PLCS.number) return { form: 'numeric', ...quantity(item) };
  if (item.entityType === PLCS.tolerance)
    return {
      form: 'tolerance',
      ...inner('nominal'),
      lower: item.number('lower') ?? 0,
      upper: item.number('upper') ?? 0,
    };
  if (item.entityType === PLCS.range) {
    const [lower, upper] = [inner('lower'), inner('upper')];
    const top = convert(upper.value, upper.unit, lower.unit);
    if (!top)
      throw new ReadError('invalid_range', `${item.label} has ends in units that do not convert`, item.place);
    return { form: 'range', lower: lower.value, upper: top.toNumber(), unit: lower.unit };
  }
  const later = item.values.length === 4 ? item.withLayout(PLCS_N11452.limit) : undefined;
  const word = later
    ? entities.require(later, later.firstReference('qualifiers'), PLCS.qualifier).text('name')
    : item.enumeration('qualifier');
  const qualifier =
    (['minimum', 'maximum'] as const).find((one) => one === word?.toLowerCase()) ??
    item.throwMissing('qualifier');
  return { form: 'limit', qualifier, ...(later ? quantity(later) : inner('limit')) };
}
