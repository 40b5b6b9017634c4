import { codesOf, draftsIn, firstApproval, reportOn, stepFile } from '../read.fixture.js';

const plcs = (
  more = '',
  status = 'approved',
) => `ISO-10303-21;HEADER;FILE_SCHEMA(('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF'));ENDSEC;DATA;
#1=PRODUCT_AS_INDIVIDUAL(' LUG-4 ',$,$);#2=PRODUCT_AS_REALIZED('A ',$,#1);
#3=PRODUCT_AS_INDIVIDUAL('JET-1',$,$);#4=PRODUCT_AS_REALIZED('A',$,#3);
#5=APPROVAL_STATUS('${status}');#6=CALENDAR_DATE(2025,3,4);#7=APPROVAL(#5,'/IGNORE',$,#6);
#8=APPROVAL_ASSIGNMENT(#7,(#2),'/IGNORE');#9=ORGANIZATION($,'Design office');
#10=APPROVING_PERSON_ORGANIZATION(#9,#6,#7,$);#11=CALENDAR_DATE(2025,9,30);
#12=PRODUCT_AS_INDIVIDUAL_VIEW('',$,$,$,(),#2);#13=PRODUCT_AS_INDIVIDUAL_VIEW('',$,$,$,(),#4);
${more}ENDSEC;END-ISO-10303-21;`;
const classed = (name, ...ids) => `#90=CLASS('','${name}',$);#91=CLASSIFICATION_ASSIGNMENT(#90,(${ids}),$);`;
const effective = (effectivity, role = '') =>
  `#40=${effectivity};#41=EFFECTIVITY_ASSIGNMENT(#40,'${role}',(#7));`;
const CONDITION = "#20=CONDITION('/IGNORE','Below 25 C');#21=CONDITION_ASSIGNMENT(#20,#7);";
const PERIOD = effective("DATED_EFFECTIVITY('','',$,#6,#11)");
const MASS = `#50=ASSIGNED_PROPERTY($,'Mass',$,#12);#51=UNIT('kg',.T.);#52=NUMERICAL_ITEM_WITH_UNIT('',#51,3.);
#53=REPRESENTATION($,'',$,$,(#52));#54=PROPERTY_REPRESENTATION($,#50,#53,'actual');`;

const xml = ({
  inApproval = '',
  inAssignment = '',
  objects = '',
  status = 'approved',
}) => `<Uos xmlns="https://standards.iso.org/iso/ts/10303/-4439/ed-2/tech/xml-schema/domain_model" xmlns:xsi="x"><DataContainer>
<Approval uid="a"><Status><ClassString>${status}</ClassString></Status>${inApproval}</Approval>
${xmlUnit('LUG-4 ', inAssignment)}${objects}</DataContainer></Uos>`;
const xmlUnit = (
  id,
  inAssignment,
) => `<IndividualPart><Id id="${id}"/><Versions><IndividualPartVersion><Id id=" A"/>
<ApprovalAssignment>${inAssignment}<AssignedApproval uidRef="a"/></ApprovalAssignment></IndividualPartVersion></Versions></IndividualPart>`;
const xmlRole = (name) => `<Role><ClassString>${name}</ClassString></Role>`;
const xmlEffective = (type, inside, status) =>
  xml({
    status,
    inApproval: '<EffectivityAssignment><AssignedEffectivity uidRef="e"/></EffectivityAssignment>',
    objects: `<Effectivity uid="e" xsi:type="${type}">${inside}</Effectivity>`,
  });
const xmlCondition = (inside = '') =>
  `<ConditionAssignment><AssignedCondition uid="c"><Name><CharacterString>Below 25 C</CharacterString></Name>${inside}</AssignedCondition></ConditionAssignment>`;
const XML_START = '<StartDefinition><DateTimeString>2025-03-04T00:00:00Z</DateTimeString></StartDefinition>';

const pdmRole = (name, target = '#5') => ({
  20: `OBJECT_ROLE('${name}',$)`,
  21: `ROLE_ASSOCIATION(#20,${target})`,
});
const pdmEffective = (effectivity) => ({ 30: effectivity, 31: 'APPLIED_EFFECTIVITY_ASSIGNMENT(#30,(#5))' });
const PDM_DOCUMENT = { 30: "DOCUMENT('L-25','Limits',$,$)", 31: "APPLIED_DOCUMENT_REFERENCE(#30,'',(#4))" };
const PDM_EXPIRY = {
  30: 'CALENDAR_DATE(2025,30,9)',
  31: 'APPROVAL_DATE_TIME(#30,#4)',
  ...pdmRole('expiry date', '#31'),
};

const read = async (file) => firstApproval(await reportOn(file));
const idsOf = (items) => items.map(({ id }) => id);

it.each(
  Object.entries({
    'a PDM level': stepFile({ 4: "APPROVAL(#3,'Deviation')" }),
    "a PDM assignment's role": stepFile(pdmRole('waiver')),
    'a role on a PDM approval': stepFile(pdmRole('Production permit', '#4')),
    "a PDM approver's role": stepFile({ 7: "APPROVAL_ROLE('waiver')" }),
    'an AP242 class': stepFile({
      30: "CLASS('concession',$)",
      31: 'APPLIED_CLASSIFICATION_ASSIGNMENT(#30,$,(#4))',
    }),
    'an AP239 purpose': plcs().replace("APPROVAL(#5,'/IGNORE'", "APPROVAL(#5,'Waiver'"),
    'an AP239 class': plcs(classed('Deviation', '#7')),
    'an XML role': xml({ inAssignment: xmlRole('waiver') }),
  }),
)('reads a concession from %s', async (_, file) => {
  expect(await read(file)).toMatchObject({ kind: 'concession', items: [{}], concession: { conditions: [] } });
});

it.each(
  Object.entries({
    'a documented condition in AP239': plcs(
      "#30=DOCUMENT('L-25',$,$);#31=DOCUMENT_ASSIGNMENT(#30,#7,'Documented_condition');",
    ),
    'a documented condition on the assignment': plcs(
      "#30=DOCUMENT('L-25',$,$);#31=DOCUMENT_ASSIGNMENT(#30,#8,'Operating limitation');",
    ),
    'a documented condition in PDM': stepFile({ ...PDM_DOCUMENT, ...pdmRole('documented condition', '#31') }),
    'a documented condition in XML': xml({
      inApproval: `<DocumentAssignment>${xmlRole('Documented_condition')}<AssignedDocument uidRef="d"/></DocumentAssignment>`,
      objects: '<Document uid="d"><Id id="L-25"/></Document>',
    }),
    'a condition as a descriptor': plcs(
      "#30=DOCUMENT('/IGNORE',$,'Dry only');#31=DOCUMENT_ASSIGNMENT(#30,#7,'Documented_condition');",
    ),
    "a signer's condition": plcs(CONDITION.replace('#20,#7', '#20,#10')),
    'a condition that the file finds true': plcs(`${CONDITION}#22=CONDITION_EVALUATION('',$,.T.,#20);`),
    'an exclusion': plcs(effective("SERIAL_EFFECTIVITY('','',$,'7','9')", 'excluded')),
    'a range of serials with a placeholder for its end': plcs(
      effective("SERIAL_EFFECTIVITY('','',$,'7','/IGNORE')"),
    ),
    'an event': plcs("#30=EVENT('E','First flight',$);#31=EVENT_ASSIGNMENT(#30,'ends',(#7));"),
    'a property of the approval': plcs(MASS.replace("'Mass',$,#12", "'Quantity',$,#7")),
    'an impossible expiry date': stepFile({ ...PDM_EXPIRY, 30: 'CALENDAR_DATE(2025,31,9)' }),
    'a role that says it is conditional': stepFile(pdmRole('conditional release')),
    'an unknown PDM effectivity': stepFile(pdmEffective("TIME_INTERVAL_BASED_EFFECTIVITY('',#9)")),
    'an unknown XML effectivity': xmlEffective('TimeIntervalEffectivity', XML_START),
    'a scope in XML': xml({ inApproval: '<ApprovalScope/>' }),
  }),
)('leaves %s for a person to evaluate', async (_, file) => {
  expect((await read(file)).concession).toMatchObject({
    conditions: [{ text: expect.any(String) }],
    evaluations: [null],
  });
});

it.each([
  [plcs(PERIOD), { from: '2025-03-04', to: '2025-09-30' }],
  [
    plcs("#30=DATE_OR_DATE_TIME_ASSIGNMENT(#11,'Date_valid_until',(#7));"),
    { from: '1970-01-01', to: '2025-09-30' },
  ],
  [stepFile(PDM_EXPIRY), { from: '1970-01-01', to: '2025-09-30' }],
  [stepFile(pdmEffective("DATED_EFFECTIVITY('',$,#9)")), { from: '2025-03-04', to: null }],
  [xmlEffective('DatedEffectivity', XML_START), { from: '2025-03-04T00:00:00Z', to: null }],
])('makes no concession of a period alone (%#)', async (file, effectivity) => {
  const [approval] = (await draftsIn(file))[0].approvals;
  expect(approval).toMatchObject({ kind: 'approval', record: { effectivity, validDate: null } });
});

it.each([
  plcs(PERIOD, 'rejected'),
  plcs(CONDITION, 'rejected'),
  plcs(CONDITION, 'declined'),
  xmlEffective('LotEffectivity', '<LotId id="7"/>', 'rejected'),
  stepFile({ 3: "APPROVAL_STATUS('disapproved')", 7: "APPROVAL_ROLE('waiver')" }),
])('makes no concession of a refusal, whatever is attached to it (%#)', async (file) => {
  expect(await read(file)).toMatchObject({ kind: 'approval', items: [{}] });
});

it.each([
  plcs(effective("SERIAL_EFFECTIVITY('','',$,'0010 ','0020')")),
  stepFile(pdmEffective("SERIAL_NUMBERED_EFFECTIVITY('','0010','0020')")),
  xmlEffective(
    'SerialEffectivity',
    '<EndId><Identifier id="0020"/></EndId><StartId><IdentifierString>0010</IdentifierString></StartId>',
  ),
])('reads a range of serials (%#)', async (file) => {
  expect((await read(file)).concession).toMatchObject({
    serialRanges: [{ from: '0010', to: '0020' }],
    conditions: [],
  });
});

describe('a concession that is also assigned to the aircraft', () => {
  const SECOND = "#30=APPROVAL_ASSIGNMENT(#7,(#4),'/IGNORE');";
  const reversed = (more) =>
    plcs(SECOND.replace('#4', '#2') + classed('Concession', '#7') + more).replace('#7,(#2),', '#7,(#4),');

  it.each([
    ['only the first is classified', plcs(SECOND + classed('Concession', '#8')), []],
    [
      'both are classified',
      plcs(SECOND + classed('Concession', '#8', '#30')),
      ['concession_subject_assumed'],
    ],
    ['neither is classified', plcs(SECOND + classed('Concession', '#7')), ['concession_subject_assumed']],
    [
      'the aircraft is first, and contains the part',
      reversed("#31=NEXT_ASSEMBLY_USAGE('',$,$,#13,#12,$,$);"),
      [],
    ],
    [
      'the aircraft is first, and the evidence is about the part',
      reversed(`${MASS}#31=JUSTIFICATION('',$,'Light',$);
      #32=JUSTIFICATION_ASSIGNMENT(#31,$,#7,$);#33=JUSTIFICATION_SUPPORT_ASSIGNMENT(#31,$,#50,$);`),
      ['concession_subject_assumed'],
    ],
  ])('only restricts it if %s', async (_, file, codes) => {
    const report = await reportOn(file);
    const { items, concession } = firstApproval(report);
    expect([idsOf(items), idsOf(concession.restrictedItems), codesOf(report)]).toEqual([
      ['LUG-4'],
      ['JET-1'],
      codes,
    ]);
  });

  it('covers neither in XML, where the assignments have no order', async () => {
    const role = xmlRole('Concession');
    const report = await reportOn(xml({ inAssignment: role, objects: xmlUnit('JET-1', role) }));
    const { items, concession } = firstApproval(report);
    expect([items, idsOf(concession.restrictedItems)]).toEqual([[], ['LUG-4', 'JET-1']]);
    expect(codesOf(report)).toContain('concession_subject_assumed');
  });
});

it.each([
  [
    plcs(
      `${CONDITION}${MASS}#22=CONDITION_PARAMETER('',$,#20,#50);#23=CONDITION_EVALUATION('',$,.F.,#20);#24=CONDITION_EVALUATION_PARAMETER('',$,#23,#50);`,
    ),
    'Below 25 C (parameter: Mass of LUG-4 A)',
    'Evaluated in the file, with Mass of LUG-4 A at 3 kg',
  ],
  [
    plcs(
      "#20=CONDITION('','Below 25 C');#23=CONDITION_EVALUATION('',$,.F.,#20);#24=CONDITION_EVALUATION_ASSIGNMENT(#23,#7);",
    ),
    'Below 25 C',
    'Evaluated in the file',
  ],
  [
    xml({
      inApproval: xmlCondition(),
      objects:
        '<ProductGroup><ConditionEvaluationAssignment><ConditionEvaluation><EvaluatedCondition uidRef="c"/><Result>false</Result></ConditionEvaluation></ConditionEvaluationAssignment></ProductGroup>',
    }),
    'Below 25 C',
    'Evaluated in the file',
  ],
])('keeps the evaluation of a condition as false (%#)', async (file, text, comment) => {
  expect((await read(file)).concession).toMatchObject({
    conditions: [{ text }],
    evaluations: [{ result: false, comment }],
  });
});

describe('an approval of something that a concession rests on', () => {
  const rejected = (id) =>
    `#60=APPROVAL_STATUS('rejected');#61=APPROVAL(#60,'',$,$);#62=APPROVAL_ASSIGNMENT(#61,(${id}),'Justification_approval');`;
  const ASSIGNED = '<ApprovalAssignment><AssignedApproval uidRef="b"/></ApprovalAssignment>';
  const REJECTED = '<Approval uid="b"><Status><ClassString>rejected</ClassString></Status></Approval>';

  it.each(
    Object.entries({
      'a justification': plcs(
        `${classed('Concession', '#8')}#30=JUSTIFICATION('',$,'Fits',$);#31=JUSTIFICATION_ASSIGNMENT(#30,$,#7,$);${rejected('#30')}`,
      ),
      'a condition': plcs(CONDITION + rejected('#20')),
      'an evaluation': plcs(`${CONDITION}#22=CONDITION_EVALUATION('',$,.T.,#20);${rejected('#22')}`),
      'a condition in XML': xml({ inApproval: xmlCondition(ASSIGNED), objects: REJECTED }),
      'a justification in XML': xml({
        inAssignment: xmlRole('Concession'),
        inApproval: '<JustificationAssignment><AssignedJustification uidRef="j"/></JustificationAssignment>',
        objects: `<Justification uid="j">${ASSIGNED}</Justification>${REJECTED}`,
      }),
    }),
  )('is its child, with no items: %s', async (_, file) => {
    const [{ approvals, relationships }] = (await reportOn(file)).cycles;
    expect(approvals).toMatchObject([
      { kind: 'concession' },
      { kind: 'approval', status: 'rejected', items: [] },
    ]);
    expect(relationships).toEqual([
      { type: 'decomposition', relating: approvals[0].id, related: approvals[1].id },
    ]);
  });
});

it.each([
  ['Approval_decomposition', 'decomposition'],
  ['Approval sequence', 'sequence'],
  ['dependency', 'sequence'],
  ['Precedence_relationship', 'precedence'],
  ['No_precedence', 'No_precedence'],
])('reads a relationship named %s as %s in every format', async (name, type) => {
  const files = [
    plcs(`#30=APPROVAL(#5,'',$,$);#31=APPROVAL_RELATIONSHIP('/IGNORE',$,#7,#30);${classed(name, '#31')}`),
    stepFile({ 30: "APPROVAL(#3,'')", 31: `APPROVAL_RELATIONSHIP('${name}',$,#4,#30)` }),
    xml({
      inApproval: `<ApprovalRelationship><RelationType><ClassString>${name}</ClassString></RelationType><Related uidRef="b"/></ApprovalRelationship>`,
      objects: '<Approval uid="b"/>',
    }),
  ];
  for (const file of files) expect((await reportOn(file)).cycles[0].relationships).toMatchObject([{ type }]);
});

it.each([
  [plcs(), 'product_as_realized'],
  [xml({}), 'product_as_realized'],
  [
    stepFile({ 1: "PRODUCT(' LUG-4 ','',$,())", 2: "PRODUCT_DEFINITION_FORMATION('A  ',$,#1)" }),
    'part_version',
  ],
])("trims an item's id and version, and keeps its type (%#)", async (file, type) => {
  expect((await read(file)).items).toMatchObject([{ type, id: 'LUG-4', version: 'A' }]);
});

describe('a value', () => {
  const valuesIn = async (more, mass = MASS) => (await reportOn(plcs(mass + more))).properties[0].values;
  const dated = (first, second) =>
    `#60=DATE_OR_DATE_TIME_ASSIGNMENT(#6,'${first}',(#53));#61=DATE_OR_DATE_TIME_ASSIGNMENT(#11,'${second}',(#53));`;

  it.each([
    ['Date_actual_creation', 'Date_actual_release', '2025-03-04'],
    ['Date_actual_start', 'Date_actual_creation', '2025-09-30'],
    ['Date_planned', 'Date_actual', '2025-09-30'],
    ['Date_actual', 'Date_actual_release', '2025-03-04'],
  ])('with the dates %s and %s was created on %s', async (first, second, createdAt) => {
    expect(await valuesIn(dated(first, second))).toMatchObject([{ createdAt }]);
  });

  it('has the party with that role as its creator', async () => {
    const assigned = (id, party, role) =>
      `#${id}=ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT(${party},'${role}',(#53));`;
    expect(
      await valuesIn(
        `#60=ORGANIZATION($,'Gauge room');${assigned(61, '#9', 'Owner_of')}${assigned(62, '#60', 'Creator_of')}`,
      ),
    ).toMatchObject([{ creator: 'Gauge room' }]);
  });

  it('keeps a minimum and a maximum that share a representation', async () => {
    const limits =
      "#60=VALUE_LIMIT('',.MINIMUM.,#52);#61=VALUE_LIMIT('',.MAXIMUM.,#62);#62=VALUE_WITH_UNIT(#51,4.);";
    expect(await valuesIn(limits, MASS.replace('(#52)', '(#52,#60,#61)'))).toMatchObject([
      { qualifier: 'minimum', value: 3 },
      { qualifier: 'maximum', value: 4 },
    ]);
  });

  it('is not named by the class Qualified_property', async () => {
    expect((await reportOn(plcs(MASS + classed('Qualified_property', '#50')))).properties[0].property).toBe(
      'Mass',
    );
  });
});
