// npm run describe: writes docs/api from the contracts, unless that would break a client of what is there.
import { readFileSync, writeFileSync } from 'node:fs';
import { asyncApiDocument, openApiDocument } from '#contracts';
import { breakingChanges } from './breaking-changes.js';

for (const [path, document] of Object.entries({
  'docs/api/openapi.json': openApiDocument(),
  'docs/api/asyncapi.json': asyncApiDocument(),
})) {
  const text = `${JSON.stringify(document, null, 1)}\n`;
  const breaks = breakingChanges(JSON.parse(readFileSync(path, 'utf8')), JSON.parse(text));
  if (breaks.length === 0) writeFileSync(path, text);
  else
    console.error(`${path} is left as it is, since this would break its clients:\n  ${breaks.join('\n  ')}`);
  process.exitCode ||= Number(breaks.length > 0);
}
