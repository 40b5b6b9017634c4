import { describeValue, itemLabel, type Conformance, type Property } from '#domain';
import { paint, plain, table } from './terminal.js';

const CONFORMANCE: Record<Conformance, string> = {
  conforming: paint('green', '✔ conforming'),
  nonconforming: paint('red', '✘ nonconforming'),
  unknown: paint('yellow', '? unknown'),
};

export function propertyTable(properties: readonly Property[]): string {
  const rows = properties.map(({ id, subject, property, specification, actual, conformance }) => [
    ...[
      itemLabel(subject),
      property,
      specification ? describeValue(specification) : '',
      actual ? describeValue(actual) : '',
    ].map(plain),
    specification ? CONFORMANCE[conformance] : paint('dim', 'no requirement'),
    paint('dim', id),
  ]);
  return table(['Subject', 'Property', 'Required', 'Actual', 'Conformance', 'Id'], rows);
}
