import { concessionsIn } from '../cycle/concession/coverage.js';
import { approvalAt, nodeOf } from '../cycle/structure/structure.js';
import { includesItem, itemLabel } from '../item.js';
import type { ReleaseRequest, RequestFacts } from './approvals/release-requests.js';
import { supersederOf } from './files/restatements.js';
import { groundOn, type Ground } from './ground.js';

/** Warns of bad news that holds nothing: a rejected concession for the item, and a file's withdrawal of another of its approvals. */
export function setAsideWarnings(
  requests: readonly ReleaseRequest[],
  { item, cycles }: RequestFacts,
): Ground[] {
  const rejected = concessionsIn(cycles)
    .filter(({ approval }) => approval.effectiveStatus === 'rejected' && includesItem(approval.items, item))
    .map(({ cycle, approval }) =>
      groundOn(
        cycle,
        nodeOf(cycle, approval),
        'warning',
        'concession_rejected',
        `is a concession for ${itemLabel(item)}, and was rejected`,
      ),
    );
  const isReleaseAsked = requests.some(({ asking }) => asking.length > 0);
  const withdrawn = (isReleaseAsked ? requests : []).flatMap(({ cycle, naming }) =>
    naming
      .filter((node) => {
        const { status, statusFromFile } = approvalAt(cycle.approvals, node);
        return status === 'withdrawn' && statusFromFile && !supersederOf(cycle, node, cycles);
      })
      .map((node) =>
        groundOn(
          cycle,
          node,
          'warning',
          'withdrawn_in_file',
          'is withdrawn in a file. Check that it is not the approval that the item rests on',
        ),
      ),
  );
  return [...rejected, ...withdrawn];
}
