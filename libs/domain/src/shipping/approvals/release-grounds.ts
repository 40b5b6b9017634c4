import { isNamedAsConcession } from '../../cycle/concession/concession-kind.js';
import { concessionsIn } from '../../cycle/concession/coverage.js';
import type { Cycle } from '../../cycle/cycle.js';
import { wordIn, type PurposeWords } from '../../cycle/purpose.js';
import { withdrawnNodes } from '../../cycle/status/rejections.js';
import { isPositive } from '../../cycle/status/status.js';
import { countedNodes } from '../../cycle/structure/bearing.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, type ApprovalNode } from '../../cycle/structure/structure.js';
import { includesItem, isDocument, isSameItem, itemLabel } from '../../item.js';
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

/** True for an approval whose own signers or file have approved something like scrapping. */
export function isApprovedStop(cycle: Cycle, node: ApprovalNode, { stopping }: PurposeWords): boolean {
  return (
    isPositive(approvalAt(cycle.approvals, node).effectiveStatus) &&
    wordOn(cycle, node, stopping) !== undefined &&
    !restsOnlyOnPlaceholders(cycle, node)
  );
}

/** Why an approval that names an item would not release it, even once it is approved. One with no approvers goes by its children. */
export function whyNoRelease(cycle: Cycle, node: ApprovalNode, purposes: PurposeWords): Ground | undefined {
  const own = whyNoOwnRelease(cycle, node, purposes);
  const hasApprovers = (one: ApprovalNode): boolean => approvalAt(cycle.approvals, one).approvers.length > 0;
  if (own ?? hasApprovers(node)) return own;
  const signed = [...reachable([node], (one) => (hasApprovers(one) ? [] : one.children))].filter(
    hasApprovers,
  );
  const reasons = signed.map((one) => whyNoOwnRelease(cycle, one, purposes));
  return reasons.every(Boolean) ? reasons[0] : undefined;
}

function whyNoOwnRelease(cycle: Cycle, node: ApprovalNode, purposes: PurposeWords): Ground | undefined {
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
  const stops = requests.flatMap(({ cycle, bearing }) =>
    countedNodes(cycle, bearing)
      .filter((node) => {
        const { items } = approvalAt(cycle.approvals, node);
        return (items.length === 0 || includesItem(items, item)) && isApprovedStop(cycle, node, purposes);
      })
      .map((node) =>
        groundOn(
          cycle,
          node,
          'not_yet_approved',
          'not_for_use',
          `is approved, and the word '${wordOn(cycle, node, purposes.stopping)}' says that the item is not for use. If that is not meant, a quality user can withdraw it`,
        ),
      ),
  );
  const releases = asking.filter(({ whyNot }) => !whyNot);
  const namesDocument = ({ cycle, node }: (typeof asking)[number]): boolean =>
    approvalAt(cycle.approvals, node).items.every((one) => !isSameItem(one, item) || isDocument(one));
  const [first] = releases;
  if (first && releases.every(namesDocument))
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
    : [
        asOpen({
          code: 'no_approval',
          message: `no approval ${concessionsIn(cycles).some(({ approval }) => includesItem(approval.items, item)) ? 'but a concession ' : ''}names ${itemLabel(item)}`,
        }),
      ];
}
