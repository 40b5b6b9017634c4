import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * A way to MongoDB on loopback. After `hold(collection)`, a request that names it waits until `release()`, which
 * keeps a service in the middle of its work for as long as a test needs.
 */
export async function startMongoProxy(mongoUrl) {
  const url = new URL(mongoUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const waiting = [];
  let held;
  const server = createServer({ noDelay: true }, (service) => {
    const mongo = connect({ ...target, noDelay: true });
    for (const [one, other] of [
      [service, mongo],
      [mongo, service],
    ])
      one.on('error', () => undefined).on('close', () => other.destroy());
    mongo.pipe(service);
    service.on('data', (bytes) => {
      if (!held || !bytes.includes(held)) return void mongo.write(bytes);
      service.pause();
      waiting.push(() => (mongo.write(bytes), service.resume()));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = server.address().port;
  // Otherwise the driver would learn the server's own address, and go there.
  url.searchParams.set('directConnection', 'true');
  return {
    url: url.href,
    hold: (collection) => void (held = collection),
    waiting: () => waiting.length,
    release() {
      held = undefined;
      for (const pass of waiting.splice(0)) pass();
    },
    close: () => void server.close(),
  };
}
