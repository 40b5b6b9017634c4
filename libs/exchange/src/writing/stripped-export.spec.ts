import { EMPTY_METADATA, PLAIN_TERMS } from '#domain';
import { draftsIn } from '../read.fixture.js';
import { exported, LAYOUTS, stored } from './samples.fixture.js';

const item = (id) => ({ type: 'part_version', id, version: 'A', name: null });
const PERIOD = { from: '2026-01-01T00:00:00Z', to: '2026-01-31' };

/** The approvals of an export, as a system reads them that ignores the embedded metadata. */
async function stripped(layout, more, signed = { lead: 'approve' }) {
  const approvers = Object.keys(signed).map((id) => ({ party: { id, name: id, organization: null } }));
  const cycle = stored(
    { id: 'c', approvals: [{ id: 'a', purpose: 'Release', items: [item('P-1')], approvers, ...more }] },
    Object.entries(signed).flatMap(([party, decision]) =>
      decision ? [{ approvalId: 'a', parties: [party], decision }] : [],
    ),
  );
  const { text } = await exported({ cycles: [cycle] }, layout);
  return (await draftsIn(text.replace(/countersign:1:[^'<]*/g, ''))).flatMap(({ approvals }) => approvals);
}

describe.each(LAYOUTS)('an export in %j without its metadata', (layout) => {
  it.each([
    [2, { lead: 'approve', stress: 'reject', buyer: 'approve' }, ['lead', 'buyer']],
    [2, { lead: 'approve', stress: 'reject', buyer: null }, ['lead']],
    [null, { lead: 'approve', stress: 'approve_with_concession', buyer: null }, ['lead']],
  ])('shows no one as approving who did not (%#)', async (quorum, signed, approving) => {
    const approvers = (await stripped(layout, { quorum }, signed)).flatMap((one) => one.approvers);
    expect(
      approvers.filter(({ signature }) => signature?.decision === 'approve').map(({ party }) => party.name),
    ).toEqual(approving);
  });

  it('shows no one as rejecting who approved', async () => {
    const approvers = (await stripped(layout, {}, { lead: 'approve', stress: 'reject' })).flatMap(
      (one) => one.approvers,
    );
    expect(approvers.filter(({ signature }) => signature?.decision === 'reject')).toMatchObject([
      { party: { name: 'stress' } },
    ]);
  });

  it.each([[[]], [[item('P-1')]]])('shows a concession for %j as one', async (items) => {
    const approvals = await stripped(layout, { kind: 'concession', items });
    expect(new Set(approvals.map(({ kind }) => kind))).toEqual(new Set(['concession']));
  });

  it.each([
    [{ kind: 'concession', concession: { ...PLAIN_TERMS, lots: ['L-77'] } }, 'L-77'],
    [
      { kind: 'concession', concession: { ...PLAIN_TERMS, serialRanges: [{ from: '0010', to: '0020' }] } },
      '0020',
    ],
    [{ kind: 'concession', concession: { ...PLAIN_TERMS, effectivity: PERIOD } }, PERIOD.to],
    [{ record: { ...EMPTY_METADATA, effectivity: PERIOD } }, PERIOD.to],
    [{ record: { ...EMPTY_METADATA, validDate: '2030-01-01T00:00:00Z' } }, '2030-01-01'],
  ])('keeps a limit (%#)', async (more, limit) => {
    const approvals = await stripped(layout, more);
    expect(approvals).not.toEqual([]);
    for (const { concession, record } of approvals)
      expect(JSON.stringify([concession, record?.effectivity, record?.validDate])).toContain(limit);
  });
});

it.each(LAYOUTS)('keeps both parts of a concession in %j without its metadata', async (layout) => {
  const items = ['P-1', 'P-2'].map(item);
  expect((await stripped(layout, { kind: 'concession', items }))[0].items).toEqual(items);
});
