import { relationshipType, type Relationship } from '../cycle.js';

interface Step<Item> {
  readonly id: string;
  readonly items?: readonly Item[] | null;
}

/**
 * Assigns the items to each topmost approval that has none, and returns the other approvals unchanged. A
 * child inherits the items of its parent, and an overruler inherits those of the approval that it overrules.
 */
export function withItemsOnTopmost<Item, Approval extends Step<Item>>(
  approvals: readonly Approval[],
  relationships: readonly Relationship[],
  items: readonly Item[],
): Approval[] {
  const below = new Set(
    relationships
      .filter(({ type }) => ['decomposition', 'precedence'].includes(relationshipType(type)))
      .map(({ related }) => related),
  );
  return approvals.map((approval) =>
    below.has(approval.id) || approval.items?.length ? approval : { ...approval, items },
  );
}
