import { itemLabel } from '../../item.js';
import { propertyId, type Property } from '../../property/property.js';
import { convert } from '../../property/units.js';
import { withUnit } from '../../property/value.js';
import type { Comparison, Condition, Reading, Terms, Test } from './terms.js';

const ORDERINGS_BY_OPERATOR = { '<': [-1], '<=': [-1, 0], '=': [0], '>=': [0, 1], '>': [1] };

function comparisonsIn(condition: Condition): Comparison[] {
  if ('text' in condition) return [];
  if ('not' in condition) return comparisonsIn(condition.not);
  if ('operator' in condition) return [condition];
  return ('all' in condition ? condition.all : condition.any).flatMap(comparisonsIn);
}

/** The ids of the properties that these conditions depend on. */
export function watchedBy(conditions: Terms['conditions']): string[] {
  return [
    ...new Set(
      conditions.flatMap(comparisonsIn).map(({ subject, property }) => propertyId(subject, property)),
    ),
  ];
}

export function readingOf({ id, version, actual }: Pick<Property, 'id' | 'version' | 'actual'>): Reading[] {
  return actual
    ? [{ propertyId: id, version, value: actual.value, unit: actual.unit, createdAt: actual.createdAt }]
    : [];
}

/**
 * Evaluates a test in three-valued logic, where null is unknown. A comparison with a missing measurement, or
 * with a unit that does not convert, is unknown, and so is its negation.
 */
export function evaluate(test: Test, readings: readonly Reading[]): boolean | null {
  if ('operator' in test) {
    const id = propertyId(test.subject, test.property);
    const reading = readings.find((one) => one.propertyId === id);
    const measured = reading && convert(reading.value, reading.unit, test.unit);
    return measured ? ORDERINGS_BY_OPERATOR[test.operator].includes(measured.comparedTo(test.value)) : null;
  }
  if ('not' in test) {
    const result = evaluate(test.not, readings);
    return result === null ? null : !result;
  }
  const [tests, decisive] = 'all' in test ? [test.all, false] : [test.any, true];
  const results = tests.map((one) => evaluate(one, readings));
  if (results.includes(decisive)) return decisive;
  return results.includes(null) ? null : !decisive;
}

export function describeCondition(condition: Condition): string {
  if ('text' in condition) return condition.text;
  if ('not' in condition) return `not (${describeCondition(condition.not)})`;
  if ('operator' in condition) {
    return `${condition.property.replaceAll('_', ' ')} of ${itemLabel(condition.subject)} ${condition.operator} ${withUnit(condition.value, condition.unit)}`;
  }
  const [tests, word] = 'all' in condition ? [condition.all, ' and '] : [condition.any, ' or '];
  return tests
    .map((one) => ('all' in one || 'any' in one ? `(${describeCondition(one)})` : describeCondition(one)))
    .join(word);
}
