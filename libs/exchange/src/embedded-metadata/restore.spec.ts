import { bufferSource } from '#part21';
import { DEFAULT_LIMITS, inputsIn, readExchange } from '../index.js';
import { codesOf, firstApproval, reportOn } from '../read.fixture.js';
import { exported, LAYOUTS, stored } from '../writing/samples.fixture.js';

const HIERARCHY = { format: 'pdm', form: 'hierarchy' };
const item = (id) => ({ type: 'part_version', id, version: 'A', name: null });
const approver = (id) => ({ party: { id, name: id, organization: null }, role: null });
const DESIGN = { id: 'design', purpose: 'Design', items: [item('P-1')], approvers: [approver('lead')] };
const SIGNED = stored({ id: 'release', approvals: [DESIGN] }, [
  { approvalId: 'design', parties: ['lead'], decision: 'approve' },
]);

const textOf = async (cycle, layout) => (await exported({ cycles: [cycle] }, layout)).text;
/** Replaces the last match. In hierarchy form with one approver, that is the child approval's. */
const withLast = (text, old, changed) =>
  text.slice(0, text.lastIndexOf(old)) + text.slice(text.lastIndexOf(old)).replace(old, changed);

it.each(LAYOUTS)('keeps the text of an unknown status in %j', async (layout) => {
  const text = (await textOf(SIGNED, layout)).replace(/(?<=[':])approved(?=['<])/i, 'declined');
  expect(firstApproval(await reportOn(text))).toMatchObject({
    status: 'not_yet_approved',
    source: { statusText: 'declined' },
  });
});

it.each(LAYOUTS)('counts no signature as approving if every status is declined, in %j', async (layout) => {
  const text = (await textOf(SIGNED, layout)).replace(/(?<=[':])approved(?=['<])/gi, 'declined');
  expect(firstApproval(await reportOn(text)).approvers).toMatchObject([{ decision: null, turn: true }]);
});

describe('a child approval that holds a sign-off', () => {
  it.each(['declined', 'withdrawn'])('gives no signature if it is %s', async (status) => {
    const report = await reportOn(withLast(await textOf(SIGNED, HIERARCHY), "'approved'", `'${status}'`));
    expect(firstApproval(report).approvers).toMatchObject([{ decision: null }]);
    expect(report.findings).toMatchObject([
      { code: 'signature_left_out', message: expect.stringContaining(status), line: expect.any(Number) },
    ]);
  });

  it.each([
    ['purpose', (text) => withLast(text, "'Design'", "'Quotation'")],
    [
      'version',
      (text) => {
        const [version, product] = /(#\d+)=PRODUCT_DEFINITION_FORMATION\(.*(#\d+)\)/.exec(text).slice(1);
        const other = `#900=PRODUCT_DEFINITION_FORMATION('B','',${product});ENDSEC;`;
        return withLast(withLast(text, `(${version})`, '(#900)'), 'ENDSEC;', other);
      },
    ],
  ])('stays an approval of its own if it has another %s', async (_, change) => {
    const report = await reportOn(change(await textOf(SIGNED, HIERARCHY)));
    expect(report.cycles[0].approvals).toMatchObject([
      { id: 'design', approvers: [] },
      { approvers: [{ decision: 'approve' }] },
    ]);
    expect(codesOf(report)).toContain('signature_left_out');
  });

  it('counts towards the item limit only if it stays an approval of its own', async () => {
    const large = { ...DESIGN, items: ['1', '2', '3'].map(item), approvers: ['a', 'b'].map(approver) };
    const text = await textOf(stored({ id: 'release', approvals: [large] }), HIERARCHY);
    expect(firstApproval(await reportOn(text, { cycleItems: 3 }))?.approvers).toHaveLength(2);
    const apart = withLast(text, "'Design'", "'Quotation'");
    expect(codesOf(await reportOn(apart, { cycleItems: 3 }))).toContain('limit_exceeded');
  });
});

it("finds the cycle's settings whichever approval comes first", async () => {
  const settings = { title: 'Spring release', separationOfDuties: true, reauthenticate: true };
  const cycle = stored({ id: 'release', ...settings, approvals: [DESIGN, { ...DESIGN, id: 'quality' }] });
  const text = await textOf(cycle, { format: 'pdm' });
  const [first] = /^#\d+=APPROVAL\(.*\n/m.exec(text);
  const reordered = withLast(text.replace(first, ''), 'ENDSEC;', `${first}ENDSEC;`);
  const { inputs } = await inputsIn(bufferSource(Buffer.from(reordered)), 'test.stp', DEFAULT_LIMITS);
  const drafts = [];
  await readExchange(
    inputs[0],
    { key: 'file', limits: DEFAULT_LIMITS },
    { cycle: (one) => drafts.push(one) },
  );
  expect(drafts).toMatchObject([{ ...settings, approvals: [{ id: 'quality' }, { id: 'design' }] }]);
});
