import { rmSync } from 'node:fs';

export default async function globalTeardown() {
  const { servers, folder } = globalThis.testServers;
  await servers.stop('SIGKILL');
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
