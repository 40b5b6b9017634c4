import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';

interface Connection extends EventEmitter {
  readonly error: Error;
  writeCommand: (this: Connection, ...args: unknown[]) => Promise<void>;
}

const fromMongoose = createRequire(createRequire(import.meta.url).resolve('mongoose'));
let applied = false;

/**
 * Fixes a race in the MongoDB driver (7.9): a command written to a closing socket waits for ever for a `drain`
 * event. The patch rejects it with the connection's error, which callers already retry.
 */
export function patchMongoDriver(): void {
  if (applied) return;
  applied = true;
  const { prototype } = (
    fromMongoose('mongodb/lib/cmap/connection.js') as { Connection: { prototype: Connection } }
  ).Connection;
  const { writeCommand } = prototype;
  prototype.writeCommand = function (...args) {
    return new Promise((resolve, reject) => {
      const closed = (): void => reject(this.error);
      this.once('close', closed);
      void writeCommand
        .apply(this, args)
        .then(resolve, reject)
        .finally(() => this.off('close', closed));
    });
  };
}
