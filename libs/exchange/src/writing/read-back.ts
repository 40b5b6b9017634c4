import { ReferenceData } from '#domain';
import { bufferSource } from '#part21';
import { FormatReader } from '../format-reader.js';
import { DEFAULT_LIMITS } from '../limits.js';
import type { FileCycle, FileProperty } from '../read-context.js';

/** Stored cycles are exported whatever their size. In hierarchy form a file has more approvals than its cycle. */
const NO_LIMITS = {
  ...DEFAULT_LIMITS,
  cycleApprovals: Infinity,
  cycleApprovers: Infinity,
  cycleItems: Infinity,
};

/** Reads an export back, without applying its embedded metadata. */
export async function readBack(text: string): Promise<{ cycles: FileCycle[]; properties: FileProperty[] }> {
  const source = bufferSource(Buffer.from(text));
  const reader = new FormatReader(() => source.read(0, source.size), undefined, {
    key: 'file',
    limits: NO_LIMITS,
    classes: new ReferenceData(),
    warn: () => undefined,
  });
  const cycles: FileCycle[] = [];
  const properties: FileProperty[] = [];
  for await (const one of reader.read()) {
    if ('approvals' in one) cycles.push(one);
    else properties.push(one);
  }
  return { cycles, properties };
}
