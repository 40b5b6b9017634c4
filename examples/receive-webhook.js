// Checks each webhook's signature, and prints its event.
// WEBHOOK_SECRET=whsec_... node examples/receive-webhook.js [PORT]
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';

const verifier = new Webhook(process.env.WEBHOOK_SECRET);
// A delivery can come twice. A real receiver keeps these ids in its database.
const seen = new Set();

const server = createServer(async (request, response) => {
  try {
    /** @type {import('countersign/messages').CountersignEvent} */
    const event = verifier.verify(await text(request), request.headers);
    if (!seen.has(request.headers['webhook-id'])) console.log(event.type, JSON.stringify(event.data));
    seen.add(request.headers['webhook-id']);
    response.writeHead(204).end();
  } catch {
    response.writeHead(401).end();
  }
});
server.listen(Number(process.argv[2] ?? 4720), '127.0.0.1', () =>
  console.log(`Listening at http://127.0.0.1:${server.address().port}/`),
);
