import { describeCondition, itemLabel, listed, serialRangeLabel, type ConcessionView } from '#domain';

/** Formats a concession's terms, one to a line. The caller must escape control characters. */
export function concessionLines(concession: ConcessionView): string[] {
  const {
    justifications,
    conditions,
    evaluations,
    effectivity,
    serials,
    serialRanges = [],
    lots,
    quantity,
    used,
    restrictedItems,
    documents,
  } = concession;
  const result = (index: number): string => String(evaluations[index]?.result ?? 'unknown');
  return [
    ...justifications.map(({ text }) => `because: ${text}`),
    ...conditions.map(
      (condition, index) => `condition ${index}: ${describeCondition(condition)} (${result(index)})`,
    ),
    ...(effectivity ? [periodLine(effectivity)] : []),
    ...(serials.length > 0 ? [`serials: ${listed(serials)}`] : []),
    ...(serialRanges.length > 0 ? [`serial ranges: ${listed(serialRanges.map(serialRangeLabel))}`] : []),
    ...(lots.length > 0 ? [`lots: ${listed(lots)}`] : []),
    ...(quantity === null ? [] : [`used: ${used} of ${quantity}`]),
    ...(restrictedItems.length > 0 ? [`also restricts: ${listed(restrictedItems.map(itemLabel))}`] : []),
    ...(documents.length > 0 ? [`documents: ${listed(documents.map(({ id }) => id))}`] : []),
  ];
}

export function periodLine({ from, to }: { from: string; to: string | null }): string {
  return `from ${from}${to ? ` to ${to}` : ''}`;
}
