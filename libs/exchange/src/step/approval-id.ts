import type { Part21File } from '#part21';

/** `#880` is `a880`. The ids of a file's cycles are made from these, so the same file must always give the same. */
export function approvalId(file: Part21File, instance: number): string {
  return `a${file.refOf(instance).slice(1, 100)}`;
}
