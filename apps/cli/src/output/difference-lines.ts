import type { Difference } from '#domain';
import { counted, paint, plain } from './terminal.js';

export function differenceLines({ cycleId, signOffs, others }: Difference, merged: boolean): string[] {
  const outcome = (refusal: Difference['signOffs'][number]['refusal']): string =>
    refusal
      ? paint('red', `${merged ? 'refused' : 'would be refused'}: ${plain(refusal.message)}`)
      : paint('green', merged ? 'recorded' : 'would be recorded');
  return [
    `  ${plain(cycleId)}: ${counted(signOffs.length, 'new sign-off')}`,
    ...signOffs.map(
      ({ approvalId, name, decision, signedAt, refusal }) =>
        `    + ${plain(`${approvalId}: ${name}, ${decision}, ${signedAt ?? 'no date'}`)}  ${outcome(refusal)}`,
    ),
    ...others.map((other) => `    ! ${plain(other)}`),
  ];
}
