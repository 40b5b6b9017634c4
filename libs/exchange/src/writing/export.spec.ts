import fc from 'fast-check';
import { viewOf } from '#domain';
import { codesOf, reportOn } from '../read.fixture.js';
import { anyCycle, anyProperty, exported, LAYOUTS, ORDINARY } from './samples.fixture.js';

/** A cycle's view without its source, and without the fields that only the exporting installation knows. */
function essence({ title, approvals, relationships }) {
  const LOCAL = [
    'source',
    'statusFromFile',
    'contentHash',
    'channel',
    'signedBy',
    'turn',
    'boilerplate',
    'coverage',
    'grantedBy',
  ];
  const shown = {
    title,
    approvals,
    relationships: relationships
      .map((link) => JSON.stringify([link.type, link.relating, link.related]))
      .sort(),
  };
  return JSON.parse(
    JSON.stringify(shown, (key, value) =>
      LOCAL.includes(key)
        ? undefined
        : value?.claimedId === undefined
          ? value
          : { ...value, id: value.claimedId, claimedId: undefined },
    ),
  );
}

describe.each(LAYOUTS)('%j', (layout) => {
  it('round-trips any cycle or concession', () =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(anyCycle, { selector: ({ id }) => id, minLength: 1, maxLength: 3 }),
        async (cycles) => {
          const report = await reportOn((await exported({ cycles }, layout)).text);
          expect([
            report.findings.filter(({ severity }) => severity === 'error'),
            report.cycles.map(essence),
          ]).toEqual([[], cycles.map(viewOf).map(essence)]);
        },
      ),
      { seed: 239, numRuns: 100 },
    ));

  it('writes the same bytes for the same state', async () => {
    expect((await exported(ORDINARY, layout)).text).toBe(
      (await exported(JSON.parse(JSON.stringify(ORDINARY)), layout)).text,
    );
  });

  it('does not let a file identify a user as its approver', async () => {
    const [cycle] = (await reportOn((await exported(ORDINARY, layout)).text)).cycles;
    expect(cycle.approvals[1].approvers[0].party).toMatchObject({
      id: expect.stringMatching(/^file:/),
      claimedId: 'lead',
    });
  });
});

describe.each(['plcs', 'xml'])('%s', (format) => {
  it('round-trips any property', () =>
    fc.assert(
      fc.asyncProperty(anyProperty, async (property) => {
        expect(
          (await reportOn((await exported({ properties: [property] }, { format })).text)).properties,
        ).toMatchObject([property]);
      }),
      { seed: 77, numRuns: 150 },
    ));

  it('holds ordinary data in its standard fields alone', async () => {
    const { text, losses } = await exported(ORDINARY, { format });
    const report = await reportOn(text.replaceAll('countersign:1:', 'gone:').replaceAll(':Note', ':Gone'));
    const approvals = report.cycles.flatMap((cycle) => cycle.approvals);
    const [top, , waiver] = viewOf(ORDINARY.cycles[0]).approvals;
    expect([losses.onlyInNotes, codesOf(report)]).toEqual([[], []]);
    expect(approvals).toMatchObject([
      { identifiers: top.identifiers, reasons: top.reasons },
      { approvers: [{ signedAt: '2026-03-02T09:30:00Z' }, { decision: null }] },
      { status: 'approved', concession: { justifications: waiver.concession.justifications } },
    ]);
    expect(report.properties).toEqual(
      expect.arrayContaining(ORDINARY.properties.map((one) => expect.objectContaining(one))),
    );
  });

  it("shows other systems a concession's limits as conditions", async () => {
    const cycle = JSON.parse(JSON.stringify(ORDINARY.cycles[0]));
    Object.assign(cycle.approvals[2].concession.terms, { serials: ['7', '8'], quantity: 2 });
    const { text, losses } = await exported({ cycles: [cycle] }, { format });
    expect([text.includes('Only for serial 7 and 8'), losses.onlyInNotes]).toEqual([
      true,
      ['concession.conditions', 'concession.quantity', 'concession.serials'],
    ]);
  });
});

it('says what the PDM schema cannot hold', async () => {
  expect((await exported(ORDINARY, { format: 'pdm' })).losses).toMatchObject({
    onlyInNotes: expect.arrayContaining(['record.identifiers', 'concession.effectivity']),
    leftOut: ['approver.signedBy', 'cycle.history', 'properties'],
  });
});

it("prefers a partner's edit of a standard field to the embedded metadata, and refuses garbled metadata", async () => {
  const { text } = await exported(ORDINARY, { format: 'pdm' });
  expect(
    (await reportOn(text.replace("PRODUCT('HG-1-7'", "PRODUCT('HG-1-8'"))).cycles[0].approvals[2].items,
  ).toMatchObject([{ id: 'HG-1-8' }]);
  expect(codesOf(await reportOn(text.replace('"2026-09-30"', '"soon"')))).toEqual(['note_damaged']);
});
