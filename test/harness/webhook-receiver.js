import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * Starts an HTTP server on loopback that records its requests. `answer` returns a status or `[status, headers]`, or a
 * promise of either.
 */
export async function startWebhookReceiver(answer = () => 204) {
  const receiver = { requests: [], answer };
  const server = createServer(async (request, response) => {
    const received = {
      path: request.url,
      headers: request.headers,
      body: await text(request),
      at: Date.now(),
    };
    receiver.requests.push(received);
    const [status, headers] = [await receiver.answer(received)].flat();
    response.writeHead(status, { location: '/elsewhere', ...headers }).end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  receiver.url = `http://127.0.0.1:${server.address().port}/hook`;
  receiver.close = () => server.close().closeAllConnections();
  return receiver;
}
