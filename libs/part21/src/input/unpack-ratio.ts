import { limitError, type ReadLimits } from '../limits.js';

/** What a file or an archive may unpack to on top of the ratio, since a small file can have any ratio. */
export const FREE_BYTES = 2 ** 20;

/** @throws ReadError for a decompression bomb, long before it reaches the limit on unpacked bytes. */
export function checkUnpackRatio(
  packed: number,
  unpacked: number,
  limits: ReadLimits,
  freeBytes = FREE_BYTES,
): void {
  if (unpacked > freeBytes + packed * limits.unpackRatio)
    throw limitError(limits, 'unpackRatio', 'the file unpacks to too many times its packed size');
}
