import type { Part21File } from '#part21';

/**
 * Derives an approval's id from its instance name: `#880` becomes `a880`. Cycle ids are built from it, so it must be
 * stable for a given file.
 */
export function approvalId(file: Part21File, instance: number): string {
  return `a${file.refOf(instance).slice(1, 100)}`;
}
