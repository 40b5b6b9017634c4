import { CommanderError } from 'commander';
import { errorCode, EXIT, CliError } from './cli-error.js';
import { escapeControls, printToStderr } from './output/terminal.js';
import { program } from './program/program.js';

// A closed pipe, as in `countersign inspect ... | head`, is not an error.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  } else if (error instanceof CliError) {
    printToStderr(`countersign: ${escapeControls(error.message)}`);
    process.exit(error.exitCode);
  } else {
    // Imported here, so that commands which read no file start without loading the reader.
    const { ScratchError } = await import('#part21');
    if (!(error instanceof ScratchError)) throw error;
    printToStderr(`countersign: ${escapeControls(error.message)}`);
    process.exit(EXIT.failed);
  }
}
