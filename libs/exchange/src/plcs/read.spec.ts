import { codesOf, firstApproval, reportOn } from '../read.fixture.js';

const BASE = `
#1=EXTERNAL_CLASS_LIBRARY('urn:plcs:rdl:std',$);
#2=PART('P-7','/IGNORE',$);
#3=PART_VERSION('/IGNORE',$,#2);
#4=IDENTIFICATION_ASSIGNMENT('D','/IGNORE',$,(#3));
#5=APPROVAL_STATUS('/IGNORE');
#6=CALENDAR_DATE(2025,3,4);
#7=APPROVAL(#5,'/IGNORE',$,#6);
#8=APPROVAL_ASSIGNMENT(#7,(#3),'/IGNORE');
#9=ORGANIZATION('/NULL','Airworthiness office');
#10=APPROVING_PERSON_ORGANIZATION(#9,#6,#7,$);
#11=STATE_OBSERVED('/IGNORE',$);
#12=APPLIED_STATE_ASSIGNMENT(#11,#7,$);
#13=STATE_DEFINITION('/IGNORE',$);
#14=EXTERNAL_CLASS('/NULL','Approved','/IGNORE',#1);
#15=CLASSIFICATION_ASSIGNMENT(#14,(#13),'/IGNORE');
#20=PART_VIEW_DEFINITION('/IGNORE',$,$,$,(),#3);
#21=ASSIGNED_PROPERTY($,'Mass',$,#20);
#22=MASS_UNIT('Kilogram',.T.);
#23=PROPERTY_VALUE_REPRESENTATION($,'/IGNORE',$,$,(#24));
#30=DOCUMENT('/IGNORE',$,'For the spring fleet');`;
const LAYOUTS = {
  'the first edition': `#16=STATE_ASSERTION('/IGNORE',$,#11,#13);#24=VALUE_LIMIT('',.MAXIMUM.,#25);#25=VALUE_WITH_UNIT(#22,ANY_NUMBER_VALUE(2.5));
    #26=PROPERTY_REPRESENTATION($,#21,#23,$);#31=DOCUMENT_ASSIGNMENT(#30,#7,'Description');`,
  N11452: `#16=STATE_ASSERTION(#13,$,'/IGNORE',#11);#24=VALUE_LIMIT($,#22,ANY_NUMBER_VALUE(2.5),(#25));#25=PRE_DEFINED_TYPE_QUALIFIER('maximum');
    #26=PROPERTY_REPRESENTATION($,$,#21,#23);#31=DOCUMENT_ASSIGNMENT(#30,(#7),'Description');`,
};
const plcs = (
  more = '',
  layout = LAYOUTS['the first edition'],
  schema = 'AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF',
) =>
  `ISO-10303-21;HEADER;FILE_SCHEMA(('${schema}'));ENDSEC;DATA;${BASE}${layout}${more}ENDSEC;END-ISO-10303-21;`;

it.each(Object.entries(LAYOUTS))(
  'reads the layouts of %s, with the month before the day',
  async (_, layout) => {
    const report = await reportOn(plcs('', layout, 'some_subset_schema'));
    expect(report.findings).toEqual([]);
    expect(firstApproval(report)).toMatchObject({
      status: 'approved',
      statusAt: '2025-03-04',
      purpose: null,
      items: [{ id: 'P-7', version: 'D', name: null }],
      approvers: [{ party: { name: 'Airworthiness office' }, signedAt: '2025-03-04' }],
      descriptions: [{ text: 'For the spring fleet' }],
    });
    expect(report.properties).toMatchObject([
      {
        subject: { id: 'P-7' },
        property: 'Mass',
        values: [{ form: 'limit', qualifier: 'maximum', value: 2.5, unit: 'kg' }],
      },
    ]);
  },
);

it('reads the status as not yet approved when two states disagree', async () => {
  const report = await reportOn(
    plcs("#40=STATE_OBSERVED('Rejected',$);#41=APPLIED_STATE_ASSIGNMENT(#40,#7,$);"),
  );
  expect([firstApproval(report).status, codesOf(report)]).toEqual([
    'not_yet_approved',
    ['signature_left_out', 'unknown_status'],
  ]);
});

it.each([
  [
    "#40=CLASS('','Production_permit',$);#41=CLASSIFICATION_ASSIGNMENT(#40,(#8),$);",
    { class: 'Production_permit' },
  ],
  [
    "#40=SERIAL_EFFECTIVITY('','',$,'7','9');#41=EFFECTIVITY_ASSIGNMENT(#40,'',(#8));",
    { serialRanges: [{ from: '7', to: '9' }], conditions: [] },
  ],
  ["#40=LOT_EFFECTIVITY('','',$,'L1',#25);#41=EFFECTIVITY_ASSIGNMENT(#40,'',(#7));", { lots: ['L1'] }],
  [
    "#40=CONDITION('/IGNORE','Below 25 C');#41=CONDITION_ASSIGNMENT(#40,#7);",
    { conditions: [{ text: 'Below 25 C' }] },
  ],
])('never takes %s for a plain release', async (more, concession) => {
  expect(firstApproval(await reportOn(plcs(more)))).toMatchObject({ kind: 'concession', concession });
});

it('keeps a unit that it does not know, and says so', async () => {
  const report = await reportOn(plcs().replace("'Kilogram'", "'Pound_sterling'"));
  expect([report.properties[0].values[0].unit, codesOf(report)]).toEqual([
    'Pound_sterling',
    ['unknown_unit'],
  ]);
});

it.each([
  ['rejected', 'not_yet_approved', true],
  ['declined', 'not_yet_approved', true],
  ['approved', 'approved', false],
  ['', 'approved', false],
])("reads APPROVAL_STATUS('%s') beside the state Approved as %s", async (name, status, reported) => {
  const report = await reportOn(plcs().replace("APPROVAL_STATUS('/IGNORE')", `APPROVAL_STATUS('${name}')`));
  expect([firstApproval(report).status, codesOf(report).includes('unknown_status')]).toEqual([
    status,
    reported,
  ]);
});

it.each(["STATE_PREDICTED('/IGNORE',$)", "(STATE('/IGNORE',$)STATE_PREDICTED())"])(
  'does not take %s for the status',
  async (state) => {
    const report = await reportOn(plcs().replace("STATE_OBSERVED('/IGNORE',$)", state));
    expect(firstApproval(report).status).toBe('not_yet_approved');
    expect(codesOf(report)).toContain('not_read');
  },
);

it.each(['DIGITAL_FILE', 'HARDCOPY'])('reads a %s that is assigned as a document', async (type) => {
  const report = await reportOn(
    plcs(`#40=${type}('/IGNORE',$,$);#41=DOCUMENT_ASSIGNMENT(#40,#7,'Report');
      #42=IDENTIFICATION_ASSIGNMENT('SR-9','/IGNORE',$,(#40));`),
  );
  expect(firstApproval(report)?.reasons).toMatchObject([{ evidence: [{ document: { id: 'SR-9' } }] }]);
});

it("uses a document file's own id and version", async () => {
  const report = await reportOn(
    plcs("#40=DIGITAL_FILE('sr.pdf','2',$);#41=DOCUMENT_ASSIGNMENT(#40,#7,'Report');"),
  );
  expect(firstApproval(report).reasons[0].evidence).toMatchObject([
    { document: { id: 'sr.pdf', version: '2' } },
  ]);
});

it('reads a cited state whatever its subject is', async () => {
  const report = await reportOn(
    plcs(`#40=JUSTIFICATION('J',$,'Checked',$);#41=JUSTIFICATION_ASSIGNMENT(#40,$,#7,'Reason');
      #42=PROJECT('P','Spring',$);#43=STATE_OBSERVED('Closed',$);#44=APPLIED_STATE_ASSIGNMENT(#43,#42,$);
      #45=JUSTIFICATION_SUPPORT_ASSIGNMENT(#40,$,#44,'Support');`),
  );
  expect(firstApproval(report)?.reasons).toMatchObject([
    { evidence: [{ kind: 'state', state: 'Closed', subject: { type: 'project' } }] },
  ]);
});
