import fc from 'fast-check';
import { DEFAULT_CYCLE_LIMITS, differenceOf, objectionsIn, PLAIN_TERMS, returnedIn } from '#domain';
import { draftsIn } from '../read.fixture.js';
import { anyCycle, exported, LAYOUTS, stored } from './samples.fixture.js';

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

const ITEM = { type: 'part_version', id: 'P-1', version: 'A', name: null };
const CONTEXT = {
  actor: { channel: 'file', id: 'requester', name: 'Requester', isUser: true },
  now: '2026-04-01T00:00:00Z',
  limits: DEFAULT_CYCLE_LIMITS,
};
const PDM = { format: 'pdm' };
const HIERARCHY = { format: 'pdm', form: 'hierarchy' };
const release = (parties, signed = {}, more = {}) =>
  stored(
    {
      id: 'c',
      approvals: [
        {
          id: 'a',
          purpose: 'Release',
          items: [ITEM],
          approvers: parties.map((id) => ({ party: { id, name: id, organization: null } })),
          ...more,
        },
      ],
    },
    Object.entries(signed).map(([party, decision]) => ({ approvalId: 'a', parties: [party], decision })),
  );

/** Exports a cycle, lets a partner edit the file, and compares the result with `here`. */
async function returned(cycle, layout, edit, { here = cycle, isOurs } = {}) {
  const file = returnedIn((await draftsIn(edit((await exported({ cycles: [cycle] }, layout)).text)))[0]);
  return { ...differenceOf(here, file, CONTEXT, isOurs), objections: objectionsIn(here, file) };
}

const withStatus = (status) => (text) => text.replaceAll('not yet approved', status);
const withRecords = (text, records) => text.replace('ENDSEC;\nEND', `${records}ENDSEC;\nEND`);
const idsOf = (text, type) => [...text.matchAll(new RegExp(`(#\\d+)=${type}\\(`, 'g'))].map(([, id]) => id);
const withDates = (text) =>
  withRecords(
    text,
    `#900=CALENDAR_DATE(2026,4,3);#901=DATE_ROLE('sign off');#902=APPLIED_DATE_ASSIGNMENT(#900,#901,(${idsOf(text, 'APPROVAL_PERSON_ORGANIZATION')}));`,
  );
const disapproved = (text) => withDates(withStatus('disapproved')(text));

it('guesses no rejecter if two approvers have dates, and objects in no name', async () => {
  expect(await returned(release(['stress', 'buyer']), PDM, disapproved)).toMatchObject({
    signOffs: [],
    objections: [{ approvalId: 'a', party: null, items: [ITEM] }],
    others: expect.arrayContaining([expect.stringContaining('P-1 A on hold')]),
  });
});

it('takes the only dated approver for the rejecter', async () => {
  expect(await returned(release(['buyer']), PDM, disapproved)).toMatchObject({
    signOffs: [{ approver: 'buyer', decision: 'reject', refusal: null }],
    objections: [{ party: { id: 'buyer' } }],
    others: [],
  });
});

it('does not take an approver who signed here for the rejecter', async () => {
  const cycle = release(['lead', 'buyer'], { lead: 'approve' });
  expect(await returned(cycle, PDM, withStatus('disapproved'))).toMatchObject({
    signOffs: [],
    objections: [{ party: null }],
  });
});

it('objects even if the file also changes the items', async () => {
  const { signOffs, objections } = await returned(release(['buyer']), PDM, (text) =>
    disapproved(text).replace("'P-1'", "'P-2'"),
  );
  expect([signOffs, objections[0].items.map(({ id }) => id)]).toEqual([[], ['P-2', 'P-1']]);
});

describe.each(LAYOUTS)('%j', (layout) => {
  const approved = release(['buyer'], { buyer: 'approve' });

  it.each(['withdrawn', 'declined'])('objects if a partner has made an approval %s', async (status) => {
    const edit = (text) => text.replace(/(?<=[':])approved(?=['<])/gi, status);
    expect((await returned(approved, layout, edit)).objections).toMatchObject([
      { items: [ITEM], text: expect.stringContaining(status) },
    ]);
  });

  it('has no objection in the echo of a rejection that has since been reopened', async () => {
    const here = { ...approved, approvals: [{ ...approved.approvals[0], round: 2 }] };
    expect(
      (await returned(release(['buyer'], { buyer: 'reject' }), layout, (text) => text, { here })).objections,
    ).toEqual([]);
  });
});

it.each([
  [PDM, false, 0],
  [HIERARCHY, true, 0],
  [HIERARCHY, false, 1],
])('takes a changed status alone (%j, a user: %s) for %d signatures', async (layout, isUser, count) => {
  const { signOffs } = await returned(release(['buyer']), layout, withStatus('approved'), {
    isOurs: () => isUser,
  });
  expect(signOffs).toHaveLength(count);
});

describe.each([PDM, HIERARCHY])('a signature in %j', (layout) => {
  it.each([
    ['', 1],
    ["#910=DOCUMENT('L-25','',$,$);#911=APPLIED_DOCUMENT_REFERENCE(#910,'',(IT));", 0],
    ["#910=OBJECT_ROLE('prototype',$);#911=ROLE_ASSOCIATION(#910,IT);", 0],
    ["#910=OBJECT_ROLE('waiver',$);#911=ROLE_ASSOCIATION(#910,IT);", 0],
    ["#910=DATED_EFFECTIVITY('',#900,#900);#911=APPLIED_EFFECTIVITY_ASSIGNMENT(#910,(IT));", 0],
  ])('with the attachment "%s" counts %d times', async (records, count) => {
    const edit = (text) =>
      withRecords(withDates(text), records.replace(/\bIT\b/, idsOf(text, 'APPROVAL').at(-1)));
    expect((await returned(release(['buyer']), layout, edit)).signOffs).toHaveLength(count);
  });
});

describe.each([{}, { kind: 'concession', concession: PLAIN_TERMS }])('a signature in AP239 on %j', (more) => {
  it.each([
    ['', 1],
    ["#910=CONDITION('','Dry only');#911=CONDITION_ASSIGNMENT(#910,IT);", 0],
    ["#910=DOCUMENT('L-25',$,$);#911=DOCUMENT_ASSIGNMENT(#910,IT,'Report');", 0],
    ["#910=DOCUMENT('/IGNORE',$,'If repainted');#911=DOCUMENT_ASSIGNMENT(#910,IT,'Description');", 0],
    ["#910=CLASS('','Prototype',$);#911=CLASSIFICATION_ASSIGNMENT(#910,(IT),$);", 0],
    ["#910=DATED_EFFECTIVITY('','',$,#900,$);#911=EFFECTIVITY_ASSIGNMENT(#910,'',(IT));", 0],
    ["#910=SERIAL_EFFECTIVITY('','',$,'1','5');#911=EFFECTIVITY_ASSIGNMENT(#910,'',(IT));", 0],
    ["#910=DATE_OR_DATE_TIME_ASSIGNMENT(#900,'Date_valid',(IT));", 0],
  ])('with the attachment "%s" counts %d times', async (records, count) => {
    const edit = (text) =>
      withRecords(
        text.replace(/(?<=APPROVING_PERSON_ORGANIZATION\(#\d+,)\$/, '#900'),
        `#900=CALENDAR_DATE(2026,3,4);${records.replace(/\bIT\b/, idsOf(text, 'APPROVAL')[0])}`,
      );
    expect((await returned(release(['buyer'], {}, more), { format: 'plcs' }, edit)).signOffs).toHaveLength(
      count,
    );
  });
});
