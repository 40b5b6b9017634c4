import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LocalServers } from '../../dist/apps/cli/src/local/local-servers.js';

/** Starts the servers once for the run. Each test file uses its own database and topic prefix. */
export default async function globalSetup() {
  const folder = mkdtempSync(join(tmpdir(), 'countersign-test-'));
  // The empty environment ignores servers set in the developer's shell, where tests would leave data.
  const servers = new LocalServers(folder, {}, (server) =>
    console.error(`${server.definition.name} has died`),
  );
  globalThis.testServers = { servers, folder };
  process.once('SIGINT', () => servers.stop('SIGKILL').finally(() => process.exit(130)));
  try {
    process.env.TEST_SERVERS = JSON.stringify({ ...(await servers.start()), folder });
  } catch (error) {
    await servers.stop('SIGKILL');
    throw error;
  }
}
