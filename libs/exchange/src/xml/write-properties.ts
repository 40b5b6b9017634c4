import type { PropertyDraft, Value } from '#domain';
import { element, type Element } from './element.js';
import { reference, type XmlReferencedObjects } from './referenced-objects.js';

const VALUE_TYPES = {
  numeric: 'NumericalValue',
  text: 'StringValue',
  limit: 'ValueLimit',
  range: 'ValueRange',
  tolerance: 'ValueWithTolerances',
};

/** Adds a property's values to its subject, and returns the PropertyValueAssignment. */
export function assignValues(
  objects: XmlReferencedObjects,
  { subject, property, values }: PropertyDraft,
  about: Element | null,
): Element {
  const definition = objects.once(['property', property], () =>
    objects.root('PropertyDefinition', null, objects.classRef('PropertyType', property)),
  );
  const assignment = objects.object(
    'PropertyValueAssignment',
    null,
    about,
    element(
      'AssignedPropertyValues',
      {},
      values.map((value) => propertyValue(objects, value, definition)),
    ),
  );
  objects.slotsOf(subject).values.push(assignment);
  return assignment;
}

function propertyValue(objects: XmlReferencedObjects, value: Value, definition: Element): Element {
  const { role, createdAt, creator } = value;
  const named = (type: string, field: string, text: string): Element =>
    objects.once([type, text], () =>
      objects.root(type, null, element(field, {}, element('ProxyString', {}, text))),
    );
  const numbers = (fields: Record<string, number>): Element[] =>
    Object.entries(fields).map(([name, number]) => element(name, {}, String(number)));
  const own = (): Element[] => {
    if (value.form === 'text') return [element('ValueComponent', {}, value.text)];
    const unit = reference('Unit', named('Unit', 'Name', value.unit ?? '1'));
    if (value.form === 'range')
      return [unit, ...numbers({ LowerLimit: value.lower, UpperLimit: value.upper })];
    if (value.form === 'tolerance')
      return [
        unit,
        ...numbers({ LowerLimit: value.lower, TolerancedValue: value.value, UpperLimit: value.upper }),
      ];
    return [
      unit,
      ...numbers({ ValueComponent: value.value }),
      ...(value.form === 'limit'
        ? [reference('Qualifier', named('TypeQualifier', 'Definition', value.qualifier))]
        : []),
    ];
  };
  const madeBy =
    creator === undefined
      ? null
      : objects.object(
          'PersonOrganizationAssignment',
          null,
          objects.classRef('Role', 'Creator_of'),
          reference('AssignedPersonOrganization', objects.organization(creator)),
        );
  return objects.object(
    'PropertyValue',
    VALUE_TYPES[value.form],
    role === null ? null : objects.classifiedAs(role),
    reference('Definition', definition),
    objects.dateAssignment(createdAt, 'Date_actual_creation'),
    madeBy,
    own(),
  );
}
