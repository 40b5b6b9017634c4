import type { Losses } from '#exchange';
import { escapeControls, printToStderr } from './terminal.js';

export function printLosses({ onlyInNotes, leftOut }: Losses): void {
  if (onlyInNotes.length > 0)
    printToStderr(
      escapeControls(
        `Only in Countersign's own notes, which other systems do not read: ${onlyInNotes.join(', ')}.`,
      ),
    );
  if (leftOut.length > 0) printToStderr(escapeControls(`Not in the file: ${leftOut.join(', ')}.`));
}
