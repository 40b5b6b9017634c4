import { codesOf, firstApproval, reportOn, stepFile } from '../read.fixture.js';

const read = (changes) => reportOn(stepFile(changes));
const CLOCK = {
  10: 'APPROVAL_DATE_TIME(#20,#4)',
  20: 'DATE_AND_TIME(#9,#21)',
  21: 'LOCAL_TIME(0,30,1.5E1,#22)',
};
const signedOn = (date, role = 'sign off') => ({
  30: 'APPLIED_DATE_ASSIGNMENT(#31,#32,(#8))',
  31: date,
  32: `DATE_ROLE('${role}')`,
});
const personInOrganization = (person, organization) => ({
  6: 'PERSON_AND_ORGANIZATION(#40,#41)',
  40: `PERSON(${person},$,$,$)`,
  41: `ORGANIZATION(${organization},$)`,
});

it('reads an approval with its item, approver and date', async () => {
  const report = await read();
  expect(report.file).toMatchObject({
    schemas: ['PDM_SCHEMA'],
    originatingSystem: 'Some CAD',
    instances: 11,
  });
  expect(firstApproval(report)).toMatchObject({
    purpose: 'release',
    status: 'approved',
    statusAt: '2025-03-04',
    source: { ref: '#4', line: 10 },
    items: [{ type: 'part_version', id: 'V-1', version: 'B', name: 'Valve' }],
    approvers: [{ party: { name: 'Quality office' }, role: 'approver', decision: null, turn: false }],
  });
});

it('makes one cycle of the approvals that relationships join', async () => {
  const { cycles } = await read({
    12: "APPROVAL(#3,'alone')",
    13: "APPROVAL(#3,'top')",
    14: "APPROVAL_RELATIONSHIP('Decomposition',$,#13,#4)",
  });
  expect(cycles.map(({ title, relationships }) => [title, relationships])).toEqual([
    ['top', [{ type: 'decomposition', relating: 'a13', related: 'a4' }]],
    ['alone', []],
  ]);
});

it.each([
  [{ ...CLOCK, 22: 'COORDINATED_UNIVERSAL_TIME_OFFSET(5,30,.AHEAD.)' }, '2025-03-03T19:00:15Z', []],
  [{ ...CLOCK, 22: 'COORDINATED_UNIVERSAL_TIME_OFFSET(5,$,.BEHIND.)' }, '2025-03-04T05:30:15Z', []],
  [{ ...CLOCK, 22: 'COORDINATED_UNIVERSAL_TIME_OFFSET(5,$,.EXACT.)' }, null, ['date_invalid']],
  [{ 9: 'ORDINAL_DATE(2024,60)' }, '2024-02-29', []],
  [{ 9: 'ORDINAL_DATE(2025,366)' }, null, ['date_invalid']],
  [{ 9: 'WEEK_OF_YEAR_AND_DAY_DATE(2026,1,2)' }, '2025-12-30', []],
  [{ 9: 'WEEK_OF_YEAR_AND_DAY_DATE(2025,53,1)' }, null, ['date_invalid']],
  [{ 9: 'CALENDAR_DATE(124,3,12)' }, '2024-12-03', ['date_repaired']],
  [{ 9: 'CALENDAR_DATE(2025,3,14)' }, null, ['date_invalid']],
  [{ 9: 'CALENDAR_DATE(2025,29,2)' }, null, ['date_invalid']],
  [{ 9: 'CALENDAR_DATE(0,1,1)' }, null, ['date_invalid']],
  [{ 9: 'YEAR_MONTH(2025,3)' }, null, ['date_invalid']],
])('reads the date in %j as %s', async (changes, statusAt, codes) => {
  const report = await read(changes);
  expect([firstApproval(report).statusAt, codesOf(report)]).toEqual([statusAt, codes]);
});

it('takes a planned date for the due date, never for the actual one', async () => {
  const report = await read({ 12: 'ROLE_ASSOCIATION(#13,#10)', 13: "OBJECT_ROLE('Planned',$)" });
  expect(firstApproval(report)).toMatchObject({ statusAt: null, dueAt: '2025-03-04' });
});

it.each([
  [signedOn('CALENDAR_DATE(2025,1,2)'), 'approve', '2025-02-01'],
  [signedOn('CALENDAR_DATE(2025,1,2)', 'sign_off_date'), 'approve', '2025-02-01'],
  [signedOn('CALENDAR_DATE(2025,1,2)', 'requested'), null, null],
  [signedOn('CALENDAR_DATE(2025,31,2)'), 'approve', null],
  [signedOn('CALENDAR_DATE(0,1,1)'), null, null],
  [{ ...signedOn('CALENDAR_DATE(2025,1,2)'), 3: "APPROVAL_STATUS('disapproved')" }, 'reject', '2025-02-01'],
])('reads the sign-off in %j as %s', async (changes, decision, signedAt) => {
  expect(firstApproval(await read(changes)).approvers[0]).toMatchObject({
    decision,
    signedAt,
    ...(decision && { channel: 'file' }),
  });
});

describe('a party', () => {
  const partyOf = async (...names) =>
    firstApproval(await read(personInOrganization(...names))).approvers[0].party;

  it("differs between organizations that use the same id, and does not show the person's id", async () => {
    const [one, again, other] = await Promise.all(
      ["'A','Alpha'", "'A','Alpha'", "'A','Beta'"].map((organization) =>
        partyOf("'123-45-6789','Lead','Design'", organization),
      ),
    );
    expect([one.name, one.organization, one.id === again.id, one.id === other.id]).toEqual([
      'Design Lead',
      'Alpha',
      true,
      false,
    ]);
    expect(JSON.stringify(one)).not.toContain('6789');
  });

  it.each([
    ["'NAUO-PER1','UNSPECIFIED',$", "'UNSPECIFIED','UNSPECIFIED'", true],
    ["' ',' ',' '", "' ',' '", true],
    ["'1','President','Mr.'", "'STI','STEP Tools'", true],
    ["'IP127.0.0,build','','build'", "'IP127.0.0','Unspecified'", true],
    ["'1','None','None'", "'A','Alpha'", undefined],
  ])('%s of %s is boilerplate: %s', async (person, organization, placeholder) => {
    expect((await partyOf(person, organization)).placeholder).toBe(placeholder);
  });
});

it.each([
  [
    "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('d',$,#2,#11,())",
    { type: 'part_version', id: 'V-1', version: 'B' },
  ],
  ["ASSEMBLY_COMPONENT('d',$,#2,#11)", { type: 'part_version', id: 'V-1', version: 'B' }],
  [
    "VERSIONED_ACTION_REQUEST('ECR-7','2','Thicken',$)",
    { type: 'versioned_action_request', id: 'ECR-7', version: '2', name: 'Thicken' },
  ],
  ["SECURITY_CLASSIFICATION('V-1','',#11)", { type: 'security_classification', id: 'file#50' }],
  ["SHAPE_ASPECT('lug',$,#11,.T.)", { type: 'shape_aspect', id: 'file#50', name: 'lug' }],
])('reads an approved %s, going back for it if need be', async (record, item) => {
  expect(firstApproval(await read({ 5: 'CC_DESIGN_APPROVAL(#4,(#50))', 50: record })).items).toMatchObject([
    item,
  ]);
});

it.each([
  [{ 3: null }, '#4 APPROVAL refers to #3, which the file does not define'],
  [{ 4: null }, '#5 APPLIED_APPROVAL_ASSIGNMENT refers to #4, which the file does not define'],
  [{ 2: null }, '#5 APPLIED_APPROVAL_ASSIGNMENT refers to #2, which the file does not define'],
  [{ 4: "APPROVAL($,'')" }, '#4 APPROVAL has no usable status'],
  [{ 4: "APPROVAL(#7,'')" }, '#4 APPROVAL refers to #7, which is no APPROVAL_STATUS'],
  [
    { ...signedOn('CALENDAR_DATE(2025,1,2)'), 8: null },
    '#30 APPLIED_DATE_ASSIGNMENT refers to #8, which the file does not define',
  ],
])('fails on %j', async (changes, message) => {
  expect(await read(changes)).toMatchObject({
    cycles: [],
    findings: [{ severity: 'error', message, line: expect.any(Number) }],
  });
});

it.each(["APPROVAL-STATUS('x')", "(!APPROVAL(#3,'x')X())"])('fails on %s, with its place', async (record) => {
  expect((await read({ 12: record })).findings).toMatchObject([{ severity: 'error', line: 18, ref: '#12' }]);
});

it('stops following relationships at the first approval past the limit', async () => {
  const chain = [20, 21, 22, 23].flatMap((id) => [
    [id, "APPROVAL(#3,'')"],
    [id + 10, `APPROVAL_RELATIONSHIP('sequence',$,#4,#${id})`],
  ]);
  expect((await reportOn(stepFile(Object.fromEntries(chain)), { cycleApprovals: 2 })).findings).toMatchObject(
    [{ code: 'limit_exceeded', message: expect.stringContaining('has 3 approvals or more') }],
  );
});

it('parses no approver beyond the first that is past the limit', async () => {
  const approvers = {
    20: 'APPROVAL_PERSON_ORGANIZATION(#6,#4,#7)',
    21: 'APPROVAL_PERSON_ORGANIZATION(#99,#4,#7)',
  };
  expect(codesOf(await reportOn(stepFile(approvers), { cycleApprovers: 1 }))).toEqual(['limit_exceeded']);
});

it.each([
  ['declined', null],
  ['abgelehnt', null],
  ['not in review', null],
  ['', 'approve'],
  ['In Review', 'approve'],
  ['pending_approval', 'approve'],
])("beside the status '%s', reads a sign-off date as the decision %s", async (status, decision) => {
  const report = await read({ 3: `APPROVAL_STATUS('${status}')`, ...signedOn('CALENDAR_DATE(2025,4,3)') });
  expect(firstApproval(report)).toMatchObject({ status: 'not_yet_approved', approvers: [{ decision }] });
  expect(report.findings.filter(({ code }) => code === 'signature_left_out')).toMatchObject(
    decision ? [] : [{ ref: '#4', message: expect.stringContaining('Quality office (2025-03-04)') }],
  );
});
