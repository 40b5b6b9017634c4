import { isNamedAsConcession } from '../../cycle/concession/concession-kind.js';
import type { Cycle } from '../../cycle/cycle.js';
import { wordIn, type PurposeWords } from '../../cycle/purpose.js';
import { withdrawnNodes } from '../../cycle/status/rejections.js';
import { isPositive } from '../../cycle/status/status.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, type ApprovalNode } from '../../cycle/structure/structure.js';
import { isSameItem, itemLabel } from '../../item.js';
import { supersederOf } from '../files/restatements.js';
import { asOpen, groundOn, type Ground } from '../ground.js';
import { placeholderGround, restsOnlyOnPlaceholders } from './placeholders.js';
import type { ReleaseRequest, RequestFacts } from './release-requests.js';

/** The word that the purpose or a class of an approval, or of a parent of it, has among `words`. */
function wordOn(cycle: Cycle, node: ApprovalNode, words: readonly string[]): string | undefined {
  const texts = [...reachable([node], ({ parents }) => parents)].flatMap((one) => {
    const { purpose, record } = approvalAt(cycle.approvals, one);
    return [purpose, ...(record?.classifications ?? [])];
  });
  return texts.map((text) => wordIn(text, words)).find((word) => word !== undefined);
}

/** Why an approval that names an item would not release it, even once it is approved. */
export function whyNoRelease(cycle: Cycle, node: ApprovalNode, purposes: PurposeWords): Ground | undefined {
  const open = (code: string, text: string): Ground => groundOn(cycle, node, 'not_yet_approved', code, text);
  if (restsOnlyOnPlaceholders(cycle, node)) return placeholderGround(cycle, node);
  const word = wordOn(cycle, node, [...purposes.nonReleasing, ...purposes.stopping]);
  if (word !== undefined) return open('not_a_release', `is for '${word}', which releases nothing`);
  const ancestors = [...reachable([node], ({ parents }) => parents)].map((one) =>
    approvalAt(cycle.approvals, one),
  );
  return ancestors.some((one) => one.kind === 'concession' || isNamedAsConcession(one))
    ? open('not_a_release', 'is a concession, which releases nothing')
    : undefined;
}

/** An item needs a release: an approval that names it, and is meant to let it ship. Whether that is approved is the matter of `approvalGrounds`. */
export function releaseGrounds(
  requests: readonly ReleaseRequest[],
  { item, cycles, purposes }: RequestFacts,
): Ground[] {
  const asking = requests.flatMap(({ cycle, asking: nodes }) =>
    nodes.map((node) => ({ cycle, node, whyNot: whyNoRelease(cycle, node, purposes) })),
  );
  const stops = asking.flatMap(({ cycle, node }) => {
    const word = wordOn(cycle, node, purposes.stopping);
    const isApproved =
      word !== undefined &&
      isPositive(approvalAt(cycle.approvals, node).effectiveStatus) &&
      !restsOnlyOnPlaceholders(cycle, node);
    return isApproved
      ? [
          groundOn(
            cycle,
            node,
            'not_yet_approved',
            'not_for_use',
            `is approved for '${word}', so the item is not for use`,
          ),
        ]
      : [];
  });
  const releases = asking.filter(({ whyNot }) => !whyNot);
  const isDocument = ({ cycle, node }: (typeof asking)[number]): boolean =>
    approvalAt(cycle.approvals, node).items.every(
      (one) => !isSameItem(one, item) || /document/i.test(one.type),
    );
  const [first] = releases;
  if (first && releases.every(isDocument))
    return [
      ...stops,
      groundOn(
        first.cycle,
        first.node,
        'warning',
        'document_only',
        `names a document with the number ${itemLabel(item)}, and nothing names a part`,
      ),
    ];
  if (first) return stops;
  const withdrawn = requests.flatMap(({ cycle, naming }) => {
    const gone = withdrawnNodes(cycle);
    return naming
      .filter((node) => gone.has(node) && !supersederOf(cycle, node, cycles))
      .map((node) => groundOn(cycle, node, 'withdrawn', 'withdrawn', 'is withdrawn'));
  });
  const explained = [...stops, ...withdrawn, ...asking.flatMap(({ whyNot }) => whyNot ?? [])];
  return explained.length > 0
    ? explained
    : [asOpen({ code: 'no_approval', message: `no approval names ${itemLabel(item)}` })];
}
