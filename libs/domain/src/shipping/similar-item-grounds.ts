import { itemsNamedIn } from '../cycle/cycle.js';
import { isSameItem, isSimilarItem, itemKey, itemLabel, type ItemRef } from '../item.js';
import type { Property } from '../property/property.js';
import { classKey } from '../reference/reference-data.js';
import type { ShippingFacts } from './facts.js';
import type { Ground } from './ground.js';
import { valueGrounds } from './values/value-grounds.js';

/** The codes of open grounds that say something is wrong, not just that something is still to be done. */
const BAD_NEWS = [
  'on_hold',
  'rejected',
  'nonconforming',
  'conformance_unknown',
  'not_for_use',
  'conflicting_statements',
  'concession_not_granted',
  'concession_expired',
  'condition_false',
];

/**
 * Bad news about an item that differs only in letter case, or in having no version, holds this item too: it may well
 * be the same one. Good news about such an item releases nothing. `groundsOf` gives one item's own grounds.
 */
export function similarItemGrounds(
  facts: ShippingFacts,
  groundsOf: (facts: ShippingFacts) => Ground[],
): Ground[] {
  const { item } = facts;
  const isOwn = ({ subject }: Property): boolean =>
    isSameItem(subject, item) || isSameItem(subject, { ...item, version: null });
  const properties = facts.properties.filter(
    (property) => !isOwn(property) && isSimilarItem(property.subject, item),
  );
  const holds = facts.holds.filter((hold) => hold.lifted || hold.item.id.trim() !== item.id.trim());
  const named = [
    ...facts.cycles.flatMap(itemsNamedIn),
    ...properties.map(({ subject }) => subject),
    ...holds.map((hold) => hold.item),
  ];
  const similar = new Map(
    named
      .filter((one) => !isSameItem(one, item) && isSimilarItem(one, item))
      .map((one) => [itemKey(one), one]),
  );
  const asSimilar =
    (other: ItemRef) =>
    (ground: Ground): Ground => ({
      ...ground,
      status: 'not_yet_approved',
      code: 'similar_item',
      message: `${itemLabel(other)} may be the same item, and ${ground.message}`,
    });
  const isBad = ({ status, code }: Ground): boolean =>
    status === 'rejected' || (status === 'not_yet_approved' && BAD_NEWS.includes(code));
  return [...similar.values()].flatMap((other) => {
    const theirs = properties.filter(({ subject }) => isSameItem(subject, other));
    // A measurement under the other spelling may fail a requirement that only this spelling has.
    const requirements = facts.properties.filter(
      (one) => isOwn(one) && theirs.some(({ property }) => classKey(property) === classKey(one.property)),
    );
    const alone = groundsOf({ ...facts, item: other, properties: theirs, holds }).filter(isBad);
    const merged =
      requirements.length === 0
        ? []
        : valueGrounds({
            ...facts,
            properties: [
              ...requirements,
              ...theirs.map((one) => ({ ...one, subject: { ...one.subject, ...item } })),
            ],
          }).grounds.filter(isBad);
    return [...alone, ...merged].map(asSimilar(other));
  });
}
