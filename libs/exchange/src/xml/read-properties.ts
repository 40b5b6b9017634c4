import { latest, propertyId, type Value } from '#domain';
import { ReadError } from '#part21';
import { nameOfClass, noteAmong } from '../plcs/raw-approval.js';
import { checkedValue, roleFrom, unitFrom } from '../plcs/values.js';
import { append } from '../append.js';
import type { FileProperty } from '../read-context.js';
import type { Meanings } from './value-reader.js';
import type { XmlNode } from './xml-file.js';

/** One PropertyValueAssignment may hold values of several properties. */
export function propertiesAt(meanings: Meanings, assignment: XmlNode): FileProperty[] {
  const subject = meanings.item(assignment.parent ?? assignment);
  const note = noteAmong(meanings.textsIn(assignment.first('Description')));
  const byProperty = new Map<string, { property: string; value: Value }[]>();
  for (const node of assignment.all('AssignedPropertyValues', 'PropertyValue')) {
    const property = meanings.classAt(meanings.file.require(node, 'Definition')) ?? '';
    const value = valueAt(meanings, node);
    if (value)
      append(byProperty, propertyId(subject, property), { property, value: checkedValue(value, node.place) });
  }
  return [...byProperty.values()].map((found) => ({
    subject,
    property: found[0]?.property ?? '',
    values: found.map(({ value }) => value),
    note,
    place: assignment.place,
  }));
}

function valueAt(meanings: Meanings, node: XmlNode): Value | undefined {
  const { file, reading } = meanings;
  const [creator] = node
    .all('PersonOrganizationAssignment')
    .map((one) => meanings.party(file.require(one, 'AssignedPersonOrganization')).name);
  const described = {
    role: roleFrom(meanings.classesOf(node)),
    createdAt: latest(meanings.datesOn(node).map(({ time }) => time)) ?? undefined,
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
        [[unit.first('Prefix'), unit].map((one) => meanings.classAt(one) ?? '').join('')],
        unit.place,
        reading,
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
      const word = nameOfClass(meanings.classAt(node.first('Qualifier')) ?? '');
      if (word !== 'minimum' && word !== 'maximum')
        throw new ReadError(
          'missing_value',
          `the limit ${node.place.ref} is neither a minimum nor a maximum`,
          node.place,
        );
      return { form: 'limit', qualifier: word, value: number('ValueComponent'), ...measured() };
    }
    default:
      reading.warn({
        code: 'not_read',
        message: `${node.place.ref} is a ${node.type}, a kind of value that is not read`,
        ...node.place,
      });
      return undefined;
  }
}
