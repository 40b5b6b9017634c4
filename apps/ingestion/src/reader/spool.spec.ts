import { openScratchFile } from '#runtime';
import { linesOf } from './spool.js';

it('gives back lines of any length, whatever falls on the end of a read', async () => {
  const lines = [0, 3, 262_143, 1, 1_500_000, 7, 262_144].map((length) => 'é'.repeat(length));
  const spool = await openScratchFile();
  await spool.appendFile(lines.map((line) => `${line}\n`).join(''));
  const read = [];
  for await (const some of linesOf(spool)) read.push(...some);
  await spool.close();
  expect(read.map((line, at) => line === lines[at])).toEqual(lines.map(() => true));
});
