import { drain } from './run-service.js';

async function warningsOf(stop) {
  const warnings = [];
  await drain({ stop }, { warn: (message) => warnings.push(message) }, 1);
  return warnings;
}

it('warns when the work in hand outlasts its patience, and only then', async () => {
  expect(await warningsOf(() => Promise.resolve())).toEqual([]);
  expect(await warningsOf(() => new Promise(() => undefined))).toEqual([
    expect.stringContaining('not finished in time'),
  ]);
});
