import { pagesOf, type HistoryQueries, type ReadOnlyCollection } from '#database';
import { EMPTY_SUMMARY, recordValues, summarize, type PropertySummary, type Value } from '#domain';
import type { AddedValues, PropertyDoc, ValueDoc } from './properties.collection.js';

/**
 * Rebuilds a property's summary from its values, command by command. The history says when each value arrived; one
 * whose date is that very time came with no date.
 */
export async function rebuildSummary(
  { _id, head }: PropertyDoc,
  history: HistoryQueries<AddedValues>,
  values: ReadOnlyCollection<ValueDoc>,
): Promise<PropertySummary> {
  const inOrderOfArrival = values.find({ _id: { $gt: `${_id}-`, $lt: `${_id}.` } }).sort({ _id: 1 });
  let summary = EMPTY_SUMMARY;
  try {
    for await (const entries of pagesOf((query) => history.page(_id, query))) {
      for (const { entry, importId } of entries.filter(({ sequence }) => sequence <= head.sequence)) {
        const added: Value[] = [];
        while (added.length < countIn(entry.events)) {
          const doc = await inOrderOfArrival.next();
          if (!doc) throw new Error(`the property ${_id} has fewer values than its history says`);
          added.push(doc.value.createdAt === entry.at ? { ...doc.value, createdAt: undefined } : doc.value);
        }
        summary = summarize(summary, recordValues(summary, added, entry.at, importId), entry.at);
      }
    }
    return summary;
  } finally {
    await inOrderOfArrival.close();
  }
}

function countIn(events: readonly { readonly data: object }[]): number {
  return events.reduce((sum, { data }) => sum + ('count' in data ? Number(data.count) : 0), 0);
}
