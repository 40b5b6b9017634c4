import { CommanderError } from 'commander';
import { ScratchError } from '#part21';
import { errorCode, EXIT, Failure } from './failure.js';
import { plain, tell } from './output/terminal.js';
import { program } from './program/program.js';

// `countersign inspect ... | head` is no fault.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  } else if (error instanceof Failure || error instanceof ScratchError) {
    tell(`countersign: ${plain(error.message)}`);
    process.exit(error instanceof Failure ? error.exitCode : EXIT.failed);
  } else {
    throw error;
  }
}
