import type { Difference } from '#domain';
import { pluralize, colorize, escapeControls } from './terminal.js';

export function differenceLines({ cycleId, signOffs, others }: Difference, merged: boolean): string[] {
  const outcome = (refusal: Difference['signOffs'][number]['refusal']): string =>
    refusal
      ? colorize('red', `${merged ? 'refused' : 'would be refused'}: ${escapeControls(refusal.message)}`)
      : colorize('green', merged ? 'recorded' : 'would be recorded');
  return [
    `  ${escapeControls(cycleId)}: ${pluralize(signOffs.length, 'new sign-off')}`,
    ...signOffs.map(
      ({ approvalId, name, decision, signedAt, refusal }) =>
        `    + ${escapeControls(`${approvalId}: ${name}, ${decision}, ${signedAt ?? 'no date'}`)}  ${outcome(refusal)}`,
    ),
    ...others.map((other) => `    ! ${escapeControls(other)}`),
  ];
}
