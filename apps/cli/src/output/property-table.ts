import { describeValue, itemLabel, type Conformance, type PropertyView } from '#domain';
import { colorize, escapeControls, table } from './terminal.js';

const CONFORMANCE_LABELS: Record<Conformance, string> = {
  conforming: colorize('green', '✔ conforming'),
  nonconforming: colorize('red', '✘ nonconforming'),
  unknown: colorize('yellow', '? unknown'),
};

export function propertyTable(properties: readonly PropertyView[]): string {
  const rows = properties.map(({ id, subject, property, specification, actual, conformance }) => [
    ...[
      itemLabel(subject),
      property,
      specification ? describeValue(specification) : '',
      actual ? describeValue(actual) : '',
    ].map(escapeControls),
    specification ? CONFORMANCE_LABELS[conformance] : colorize('dim', 'no requirement'),
    colorize('dim', id),
  ]);
  return table(['Subject', 'Property', 'Required', 'Actual', 'Conformance', 'Id'], rows);
}
