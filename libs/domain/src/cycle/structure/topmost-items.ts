import { relationshipType, type Relationship } from '../cycle.js';

interface Step<Item> {
  readonly id: string;
  readonly items?: readonly Item[] | null;
}

/**
 * Gives the items to each topmost approval that names none, and returns every other approval as it is.
 * A part is asked about the items of its whole, and an overruler about those of what it overrules.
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
