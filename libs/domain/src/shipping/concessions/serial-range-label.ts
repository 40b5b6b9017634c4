export function serialRangeLabel({ from, to }: { from: string; to: string | null }): string {
  return to === null ? `${from} onwards` : `${from} to ${to}`;
}
