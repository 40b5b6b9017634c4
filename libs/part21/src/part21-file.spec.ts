import { DEFAULT_READ_LIMITS as limits, KeywordSet, Part21File } from './index.js';

it('parses a long record once, and holds only the last few', async () => {
  const ids = Array.from({ length: 20 }, (_, at) => at + 1);
  const records = ids.map((id) => `#${id}=GROUP((${'#1,'.repeat(1000)}#1));`).join('');
  const text = `ISO-10303-21;HEADER;ENDSEC;DATA;${records}ENDSEC;END-ISO-10303-21;`;
  const file = new Part21File({ keywords: new KeywordSet(['GROUP']), limits, warn: () => undefined });
  await file.scan({ chunks: [Buffer.from(text)] });
  const first = file.get(1);
  file.get(2);
  expect(file.get(1) === first).toBe(true);
  for (const id of ids) file.get(id);
  expect(file.get(1) === first).toBe(false);
  file.close();
});
