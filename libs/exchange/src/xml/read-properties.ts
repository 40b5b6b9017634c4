import { propertyId, type Value } from '#domain';
import { ReadError } from '#part21';
import { append } from '../append.js';
import { findMetadata } from '../plcs/raw-approval.js';
import { checkedValue, creatorAmong, roleFrom, unitFrom } from '../plcs/values.js';
import type { FileProperty } from '../read-context.js';
import { creationDateIn } from '../terms/dates.js';
import { nameOfClass } from '../terms/roles.js';
import type { XmlValueReader } from './value-reader.js';
import type { XmlNode } from './xml-file.js';

/** One PropertyValueAssignment may hold values of several properties. */
export function readProperties(reader: XmlValueReader, assignment: XmlNode): FileProperty[] {
  const subject = reader.item(assignment.parent ?? assignment);
  const metadata = findMetadata(reader.textsIn(assignment.first('Description')));
  const byProperty = new Map<string, { property: string; value: Value }[]>();
  for (const node of assignment.all('AssignedPropertyValues', 'PropertyValue')) {
    const property = reader.classAt(reader.file.require(node, 'Definition')) ?? '';
    const value = readValue(reader, node);
    if (value)
      append(byProperty, propertyId(subject, property), { property, value: checkedValue(value, node.place) });
  }
  return [...byProperty.values()].map((found) => ({
    subject,
    property: found[0]?.property ?? '',
    values: found.map(({ value }) => value),
    metadata,
    place: assignment.place,
  }));
}

function readValue(reader: XmlValueReader, node: XmlNode): Value | undefined {
  const { file, context } = reader;
  const creator = creatorAmong(
    node.all('PersonOrganizationAssignment').map((one) => ({
      name: reader.party(file.require(one, 'AssignedPersonOrganization')).name,
      roles: reader.rolesOf(one),
    })),
  );
  const described = {
    role: roleFrom(reader.classesOf(node)),
    createdAt: creationDateIn(reader.datesOn(node)),
    creator,
  };
  const number = (name: string): number => {
    const text = file.require(node, name).text.trim();
    return /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  };
  const measured = (): typeof described & { unit?: string } => {
    const unit = file.require(node, 'Unit');
    return {
      ...described,
      unit: unitFrom(
        [[unit.first('Prefix'), unit].map((one) => reader.classAt(one) ?? '').join('')],
        unit.place,
        context,
      ),
    };
  };
  switch (node.type) {
    case 'StringValue':
      return { form: 'text', text: file.require(node, 'ValueComponent').text, ...described };
    case 'NumericalValue':
      return { form: 'numeric', value: number('ValueComponent'), ...measured() };
    case 'ValueRange':
      return { form: 'range', lower: number('LowerLimit'), upper: number('UpperLimit'), ...measured() };
    case 'ValueWithTolerances':
      return {
        form: 'tolerance',
        value: number('TolerancedValue'),
        lower: number('LowerLimit'),
        upper: number('UpperLimit'),
        ...measured(),
      };
    case 'ValueLimit': {
      const word = nameOfClass(reader.classAt(node.first('Qualifier')) ?? '');
      if (word !== 'minimum' && word !== 'maximum')
        throw new ReadError(
          'missing_value',
          `the limit ${node.place.ref} is neither a minimum nor a maximum`,
          node.place,
        );
      return { form: 'limit', qualifier: word, value: number('ValueComponent'), ...measured() };
    }
    default:
      context.warn({
        code: 'not_read',
        message: `${node.place.ref} is a ${node.type}, a kind of value that is not read`,
        ...node.place,
      });
      return undefined;
  }
}
