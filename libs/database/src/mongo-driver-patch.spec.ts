import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { patchMongoDriver } from './mongo-driver-patch.js';

const require = createRequire(import.meta.url);
const { Connection } = require('mongodb/lib/cmap/connection.js');
const { HostAddress, ns } = require('mongodb/lib/utils.js');

async function commandOnClosingSocket() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const socket = connect(server.address().port, '127.0.0.1');
  await once(socket, 'connect');
  const connection = new Connection(socket, { id: 1, hostAddress: HostAddress.fromString('127.0.0.1:1') });
  socket.destroy();
  const outcome = connection.command(ns('admin.$cmd'), { ping: 1 }, {}).catch((error) => error.name);
  await once(socket, 'close');
  server.close();
  return Promise.race([outcome, sleep(200, 'hangs')]);
}

// Once the first of these fails, the driver has been mended and the fix can go.
it('fails a command whose socket closes as it is written, where the driver alone hangs', async () => {
  expect(await commandOnClosingSocket()).toBe('hangs');
  patchMongoDriver();
  expect(await commandOnClosingSocket()).toBe('MongoNetworkError');
});
