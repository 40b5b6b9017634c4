import fc from 'fast-check';
import { DEFAULT_CYCLE_LIMITS, differenceOf, returnedIn } from '#domain';
import { bufferSource } from '#part21';
import { DEFAULT_LIMITS, inputsIn, readExchange } from '../index.js';
import { anyCycle, exported, LAYOUTS } from './samples.fixture.js';

async function draftsIn(text) {
  const drafts = [];
  const { inputs } = await inputsIn(bufferSource(Buffer.from(text)), 'returned', DEFAULT_LIMITS);
  const sink = { cycle: (draft) => drafts.push(draft), property: () => undefined };
  await readExchange(inputs[0], { key: 'file', limits: DEFAULT_LIMITS }, sink);
  return drafts;
}

it.each(LAYOUTS)('finds no difference in an export that is returned unchanged (%j)', (layout) =>
  fc.assert(
    fc.asyncProperty(anyCycle, async (cycle) => {
      const [draft] = await draftsIn((await exported({ cycles: [cycle] }, layout)).text);
      const circumstances = { now: '2026-01-01T00:00:00Z', limits: DEFAULT_CYCLE_LIMITS };
      const { signOffs, others } = differenceOf(cycle, returnedIn(draft), circumstances);
      expect([signOffs, others]).toEqual([[], []]);
    }),
    { seed: 203, numRuns: 60 },
  ),
);
