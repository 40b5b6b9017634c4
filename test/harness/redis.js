import { connect, createServer } from 'node:net';
import { Redis } from 'ioredis';
import { LocalServer } from '../../dist/apps/cli/src/local/local-server.js';
import { redis } from '../../dist/apps/cli/src/local/server-definitions.js';
import { scratchFolder } from './instance.js';
import { until } from './wait.js';

/** Starts a Redis server of the test's own, with a `client`. A cluster's node listens for the others on `busPort`. */
export async function startRedisServer({ cluster = false } = {}) {
  const node = {};
  const prepare = async (folder, port, busPort) => {
    Object.assign(node, { port, busPort });
    const command = await redis.prepare(folder, port);
    return [
      ...command,
      ...(cluster
        ? ['--cluster-enabled', 'yes', '--cluster-port', String(busPort)]
        : ['--repl-diskless-sync-delay', '0']),
    ];
  };
  const server = new LocalServer({ ...redis, prepare }, scratchFolder(), () => undefined);
  await server.start();
  const client = new Redis(server.address);
  const close = () => client.disconnect() ?? server.stop('SIGKILL');
  return { ...node, url: server.address, client, close };
}

/** Starts a cluster of two primaries, each with half of the slots. */
export async function startRedisCluster() {
  const nodes = [await startRedisServer({ cluster: true }), await startRedisServer({ cluster: true })];
  for (const [at, { client }] of nodes.entries())
    await client.cluster('ADDSLOTS', ...Array.from({ length: 8192 }, (_, slot) => at * 8192 + slot));
  await nodes[0].client.cluster('MEET', '127.0.0.1', nodes[1].port, nodes[1].busPort);
  for (const { client } of nodes)
    await until(async () => (await client.cluster('INFO')).includes('cluster_state:ok'));
  return nodes;
}

/** A managed service's primary endpoint: new connections go to `target`, and open ones stay where they are. */
export async function startPrimaryEndpoint(target) {
  const endpoint = { target };
  const server = createServer((socket) => {
    const upstream = connect(endpoint.target.port, '127.0.0.1');
    for (const [from, to] of [
      [socket, upstream],
      [upstream, socket],
    ])
      from
        .on('error', () => undefined)
        .on('close', () => to.destroy())
        .pipe(to);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return Object.assign(endpoint, {
    url: `redis://127.0.0.1:${server.address().port}`,
    close: () => server.close(),
  });
}
