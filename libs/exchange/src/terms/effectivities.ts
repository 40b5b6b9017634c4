import { latest, type Terms } from '#domain';
import { earliest } from './dates.js';
import type { Period, RawEffectivity, RawTerms } from './raw-terms.js';

type ConcessionLimits = Omit<Terms, 'class' | 'justifications' | 'documents' | 'restrictedItems'>;

export function periodsIn(limits: readonly RawEffectivity[]): Period[] {
  return limits.flatMap((limit) => ('period' in limit ? [limit.period] : []));
}

/** The time that all of the periods share. A file does not say whether one of them would be enough. */
export function overlapOf(periods: readonly Period[]): Period | undefined {
  const from = latest(periods.map((period) => period.from));
  return from === null ? undefined : { from, to: earliest(periods.map(({ to }) => to)) };
}

export function describeRange({ from, to }: { from: string; to: string | null }): string {
  return `from ${from}${to === null ? '' : ` to ${to}`}`;
}

/** A limit as a sentence. A period gives none, since every approval can hold one. */
export function describeLimit(limit: RawEffectivity): string[] {
  if ('period' in limit) return [];
  if ('serials' in limit) return [`Only for serials ${describeRange(limit.serials)}`];
  return ['lot' in limit ? `Only for lot ${limit.lot}` : limit.other];
}

export function concessionLimitsIn({ limits, conditions }: RawTerms): ConcessionLimits {
  const [effectivity = null, ...morePeriods] = periodsIn(limits);
  const ranges = limits.flatMap((limit) =>
    'serials' in limit ? [{ from: limit.serials.from.trim(), to: limit.serials.to?.trim() ?? null }] : [],
  );
  const serialRanges = ranges.filter(({ from, to }) => from !== to);
  const texts = [
    ...conditions.map(({ text }) => text),
    ...limits.flatMap((limit) => ('other' in limit ? [limit.other] : [])),
    ...morePeriods.map((period) => `Also effective ${describeRange(period)}`),
  ];
  return {
    effectivity,
    serials: ranges.filter(({ from, to }) => from === to).map(({ from }) => from),
    ...(serialRanges.length > 0 && { serialRanges }),
    lots: limits.flatMap((limit) => ('lot' in limit ? [limit.lot.trim()] : [])),
    quantity: null,
    conditions: texts.map((text) => ({ text })),
  };
}
