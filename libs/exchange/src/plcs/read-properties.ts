import { convert, type Value } from '#domain';
import { ReadError } from '#part21';
import type { FileProperty } from '../read-context.js';
import type { Entity } from '../step/entities.js';
import { creationDateIn } from '../terms/dates.js';
import { nameOfClass } from '../terms/roles.js';
import { textUnlessPlaceholder, type AssignmentIndex } from './assignment-index.js';
import { findMetadata } from './raw-approval.js';
import { readItem } from './read-items.js';
import { referencesOf } from './references.js';
import { PLCS, PLCS_N11452 } from './schema.js';
import { checkedValue, creatorAmong, roleFrom, unitFrom } from './values.js';
import { OWN_CLASSES } from './vocabulary.js';

type Described = 'role' | 'createdAt' | 'creator';
type Form = Value extends infer One ? (One extends Value ? Omit<One, Described> : never) : never;

/** Classes that say what sort of property it is, and do not name it. */
const GENERIC_CLASS =
  /^((qualified|process|product|activity|assigned|numeric|numerical|text|textual)_)?property$/;

export function readProperty(assignments: AssignmentIndex, property: Entity): FileProperty {
  const { entities } = assignments;
  const classes = assignments.classesOf(property).filter((one) => one !== OWN_CLASSES.cited);
  const name =
    classes.find((one) => !GENERIC_CLASS.test(nameOfClass(one))) ??
    textUnlessPlaceholder(property, 'name') ??
    classes[0] ??
    property.throwMissing('name or class');
  const values = assignments.on(property, PLCS.value).flatMap((link) => {
    const representation = entities.follow(link, 'representation', PLCS.representation);

    const described = {
      role: roleFrom(assignments.rolesOf(link)),
      createdAt: creationDateIn(assignments.datesOn(representation)),
      creator: creatorAmong(assignments.partiesOn(representation)),
    };
    return valueItemsOf(assignments, representation).map((item) =>
      checkedValue({ ...formOf(assignments, item), ...described }, representation.place),
    );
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

/** The items of a representation that are values. A range's bounds and a tolerance's nominal value are listed too, and are none. */
function valueItemsOf({ entities, context }: AssignmentIndex, representation: Entity): Entity[] {
  const ids = representation.references('items');
  const items = entities.findEach(ids, PLCS.range, PLCS.tolerance, PLCS.limit, PLCS.number, PLCS.text);
  if (items.length === 0) {
    for (const id of ids)
      if (!entities.file.defines(id)) throw entities.referenceError(representation, id, []);
    context.warn({
      code: 'not_read',
      message: `${representation.label} holds a kind of value that is not read`,
      ...representation.place,
    });
  }
  const inner = new Set(
    items.flatMap(({ id }) => referencesOf(entities, id).filter((other) => other !== id)),
  );
  const values = items.filter(({ id }) => !inner.has(id));
  // A text next to a number is a remark on it.
  const numeric = values.filter(({ entityType }) => entityType !== PLCS.text);
  return numeric.length > 0 ? numeric : values;
}

function formOf(assignments: AssignmentIndex, item: Entity): Form {
  const { entities, context } = assignments;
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
