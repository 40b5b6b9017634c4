import type { Losses } from '#exchange';
import { plain, tell } from './terminal.js';

export function tellLosses({ onlyInNotes, leftOut }: Losses): void {
  if (onlyInNotes.length > 0)
    tell(
      plain(`Only in Countersign's own notes, which other systems do not read: ${onlyInNotes.join(', ')}.`),
    );
  if (leftOut.length > 0) tell(plain(`Not in the file: ${leftOut.join(', ')}.`));
}
