import iconv from 'iconv-lite';
import { codesOf, firstApproval, reportOn } from '../read.fixture.js';
import { exported, ORDINARY } from '../writing/samples.fixture.js';

const AP242 = `<?xml version="1.0" encoding="UTF-8"?>
<n:Uos xmlns:n="https://standards.iso.org/iso/ts/10303/-4442/ed-5/tech/xml-schema/domain_model" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<Header><OriginatingSystem>Some PDM</OriginatingSystem></Header>
<DataContainer xsi:type="n:AP242DataContainer">
<Organization uid="o"><Id id="EW"/><Name><CharacterString>Müller &amp; Co</CharacterString></Name></Organization>
<Person uid="p"><FirstName>Design</FirstName><LastName>Lead</LastName></Person>
<PersonInOrganization uid="po"><AssociatedOrganization uidRef="o"/><AssociatedPerson uidRef="p"/></PersonInOrganization>
<Class uid="c"><Id id="approved"/></Class>
<Approval uid="a">
<ApprovedBy><ApprovingPersonOrganization uid="ap"><Approver uidRef="po"/><DateApproved>2025-03-04T10:30:00+01:00</DateApproved></ApprovingPersonOrganization></ApprovedBy>
<Description><LocalizedString uid="t" lang="en">Release</LocalizedString></Description>
<Status><Class uidRef="c"/></Status>
</Approval>
<RepresentationContext uid="geometry"><Id id="dropped"/></RepresentationContext>
<Part uid="pt"><Id><Identifier uid="i" id="P-7" idRoleRef="x"/></Id><Name><CharacterString>Lever</CharacterString></Name>
<Versions><PartVersion uid="v"><Id id="B"/><Views><PartView uid="w"><ApprovalAssignment uid="aa"><AssignedApproval uidRef="a"/></ApprovalAssignment></PartView></Views></PartVersion></Versions></Part>
</DataContainer></n:Uos>`;

it.each(
  Object.entries({
    'UTF-8': AP242,
    'Latin-1': iconv.encode(AP242.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
    'UTF-16': iconv.encode(AP242.replace('UTF-8', 'UTF-16'), 'utf-16'),
  }),
)('reads an approval from AP242 XML in %s', async (_, content) => {
  const report = await reportOn(content, { chunkBytes: 7 });
  expect([report.file.originatingSystem, report.findings]).toEqual(['Some PDM', []]);
  expect(firstApproval(report)).toMatchObject({
    status: 'approved',
    descriptions: [{ text: 'Release', language: 'en' }],
    items: [{ type: 'part_version', id: 'P-7', version: 'B', name: 'Lever' }],
    approvers: [
      {
        party: { name: 'Design Lead', organization: 'Müller & Co' },
        decision: 'approve',
        signedAt: '2025-03-04T09:30:00Z',
      },
    ],
  });
});

it.each([
  [
    (xml) => xml.replace('<n:Uos', '<!DOCTYPE x [<!ENTITY e SYSTEM "other.xml">]><n:Uos'),
    'not_an_exchange_file',
  ],
  [(xml) => xml.replace('Lever', '&e;'), 'syntax_error'],
  [(xml) => xml.slice(0, -20), 'file_cut_short'],
  [(xml) => xml.replace('uid="p"', 'uid="o"'), 'duplicate_id'],
  [(xml) => xml.replace('uidRef="c"', 'uidRef="gone"'), 'missing_reference'],
  [(xml) => xml.replace('Lever', '<a>'.repeat(100)), 'limit_exceeded'],
])('refuses a bad file (%#) with its line', async (change, code) => {
  const report = await reportOn(change(AP242));
  expect([report.cycles, codesOf(report), report.findings[0].line > 0]).toEqual([[], [code], true]);
});

it.each(['Concession', 'Waiver'])('reads an AP242 approval of the class %s as a concession', async (name) => {
  const classified = AP242.replace(
    '<Approval uid="a">',
    `<Classification uid="k"><Class><ClassString>${name}</ClassString></Class></Classification>
    <Approval uid="a"><ClassifiedAs><Classification uidRef="k"/></ClassifiedAs>`,
  );
  expect(firstApproval(await reportOn(classified)).kind).toBe('concession');
});

describe('an AP239 file', () => {
  const changed = async (old, text) =>
    reportOn((await exported({ cycles: ORDINARY.cycles }, { format: 'xml' })).text.replaceAll(old, text));
  const waiverIn = (report) => report.cycles[0].approvals[2];

  it.each([
    ...['Date_signed_off', 'Date_actual', 'Approval_date', 'DateApproved', 'sign-off'].map((role) => [
      role,
      'approve',
    ]),
    ...['Date_assigned', 'Design_review_date', 'Approval_due_date', 'Planned_approval_date'].map((role) => [
      role,
      null,
    ]),
  ])("reads an approver's %s as the decision %s", async (role, decision) => {
    const report = await changed('Date_signed_off', role);
    expect([waiverIn(report).approvers[0].decision, codesOf(report).includes('not_read')]).toEqual([
      decision,
      !decision,
    ]);
  });

  it('reads the status as not yet approved when Status and a state disagree', async () => {
    const report = await changed(
      '</Approval>',
      '<Status><ClassString>approved</ClassString></Status></Approval>',
    );
    expect(report.cycles[0].approvals.map(({ status }) => status)).toEqual([
      'not_yet_approved',
      'not_yet_approved',
      'approved',
    ]);
    expect(codesOf(report)).toContain('unknown_status');
  });

  it('does not take a predicted state for the status', async () => {
    expect(waiverIn(await changed('StateObserved', 'StatePredicted')).status).toBe('not_yet_approved');
  });
});
