import type { Instance } from './value.js';

/** A record shorter than this is cheap to parse again. */
const MIN_RECORD_BYTES = 1024;
const MAX_RECORDS = 8;
const MAX_BYTES = 16 * 2 ** 20;

/** Caches the last few long records that were parsed. An assignment with many items is looked up once for each item. */
export class LongRecordCache {
  private readonly held: { readonly instance: Instance; readonly bytes: number }[] = [];
  private bytes = 0;

  get(id: number): Instance | undefined {
    for (const { instance } of this.held) if (instance.id === id) return instance;
    return undefined;
  }

  offer(instance: Instance, bytes: number): void {
    if (bytes < MIN_RECORD_BYTES) return;
    const { held } = this;
    this.bytes += bytes;
    while (held.length === MAX_RECORDS || (held.length > 0 && this.bytes > MAX_BYTES))
      this.bytes -= held.shift()?.bytes ?? 0;
    held.push({ instance, bytes });
  }

  clear(): void {
    this.held.length = this.bytes = 0;
  }
}
