import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * Starts a TCP proxy to MongoDB on loopback. After `hold(collection)`, requests that name the collection wait
 * until `release()`, so that a test can pause a service in the middle of its work.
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
  // Without this, the driver would discover the server's own address and bypass the proxy.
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
