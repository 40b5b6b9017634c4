import { DEFAULT_CYCLE_LIMITS, type CycleLimits } from '#domain';
import { DEFAULT_READ_LIMITS, type ReadLimits } from '#part21';

/** The limits on a file that is read, and on each cycle in it. */
export type Limits = ReadLimits & CycleLimits;

export const DEFAULT_LIMITS: Limits = { ...DEFAULT_READ_LIMITS, ...DEFAULT_CYCLE_LIMITS };
