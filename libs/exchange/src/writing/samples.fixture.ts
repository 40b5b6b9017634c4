import fc from 'fast-check';
import { evolve, PLAIN_TERMS } from '#domain';
import { Export } from './export.js';

export const LAYOUTS = [
  { format: 'pdm' },
  { format: 'pdm', form: 'hierarchy' },
  { format: 'plcs' },
  { format: 'xml' },
];
const REQUESTER = { channel: 'http', id: 'requester', name: 'Requester', isUser: true };

export async function exported({ cycles = [], properties = [] }, layout) {
  const out = new Export({ ...layout, timeStamp: '2026-01-01T00:00:00Z' });
  let text = '';
  for (const cycle of cycles) text += await out.cycle(cycle);
  for (const property of properties) text += await out.property(property);
  return { text: text + out.finish(), losses: out.losses };
}

/** Builds a stored cycle with these sign-offs applied, bypassing the rules. */
export function stored(draft, signOffs = []) {
  const created = evolve(
    null,
    { type: 'create', cycle: { relationships: [], ...draft } },
    REQUESTER,
    '2026-03-01T08:00:00Z',
  );
  return signOffs.reduce(
    (cycle, signOff) => evolve(cycle, { type: 'sign-off', ...signOff }, REQUESTER, '2026-03-02T09:30:00Z'),
    created,
  );
}

const PART = { type: 'part_version', id: 'HG-1', version: 'C', name: 'Hinge' };
const UNIT = { type: 'product_as_realized', id: 'HG-1-7', version: null, name: 'Hinge 7' };
const PROCESS = { type: 'activity', id: 'REAM-7', version: null, name: 'Reaming' };
const REPORT = { id: 'SR-9', version: '2', name: 'Stress report', sha256: null };
const approver = (id, name, organization) => ({ party: { id, name, organization }, role: 'approver' });
const at = { createdAt: '2026-02-03T04:05:06Z', creator: 'Gauge room' };

/** Typical data, with one example of everything that the standards have a field for. */
export const ORDINARY = {
  cycles: [
    stored(
      {
        id: 'release',
        approvals: [
          {
            id: 'top',
            purpose: 'Release',
            items: [PART],
            dueAt: '2026-04-01T12:00:00Z',
            record: {
              identifiers: [{ id: 'REL-1', owner: 'Example Works' }],
              names: [{ text: 'Freigabe', language: 'de' }],
              descriptions: [{ text: 'First release', language: 'en' }],
              classifications: ['urn:example:rdl:Safety_critical'],
              reasons: [
                { text: 'Tested', language: null, evidence: [{ kind: 'document', document: REPORT }] },
              ],
              validDate: '2026-05-01T00:00:00Z',
            },
          },
          {
            id: 'design',
            purpose: 'Design',
            approvers: [
              approver('lead', 'Design Lead', 'Example Works'),
              approver('office', 'Design office', 'Design office'),
            ],
          },
          {
            id: 'waiver',
            kind: 'concession',
            purpose: 'Wide bore',
            items: [UNIT],
            approvers: [approver('chief', 'Chief', null)],
            concession: {
              ...PLAIN_TERMS,
              class: 'urn:example:rdl:Minor',
              justifications: [
                {
                  text: 'The pin still fits',
                  language: 'en',
                  evidence: [
                    {
                      kind: 'value',
                      subject: UNIT,
                      property: 'Bore',
                      value: 12.08,
                      unit: 'mm',
                      createdAt: at.createdAt,
                    },
                    { kind: 'state', subject: UNIT, state: 'Reamed' },
                  ],
                },
              ],
              documents: [{ ...REPORT, role: 'Documented_justification' }],
              effectivity: { from: '2026-03-01T00:00:00Z', to: '2026-09-30' },
              conditions: [{ text: 'A placard is fitted' }],
              restrictedItems: [{ ...UNIT, id: 'AC-1', name: null }],
            },
          },
        ],
        relationships: [{ type: 'decomposition', relating: 'top', related: 'design' }],
      },
      [
        { approvalId: 'design', parties: ['lead'], decision: 'approve' },
        { approvalId: 'waiver', parties: ['chief'], decision: 'approve' },
      ],
    ),
  ],
  properties: [PROCESS, UNIT, PART].map((subject) => ({
    subject,
    property: 'Size',
    values: [
      { form: 'numeric', role: 'actual', value: 1e-7, unit: '[in_i]', ...at },
      { form: 'text', role: 'Textual_estimate', text: 'As required', ...at },
      { form: 'limit', role: 'required', qualifier: 'minimum', value: -2, unit: 'Cel' },
      { form: 'range', role: null, lower: 1, upper: 2e21, unit: 'm' },
      { form: 'tolerance', role: 'required', value: 10, lower: -0.1, upper: 0.2 },
    ],
  })),
};

const AWKWARD = [
  '',
  ' ',
  "'",
  '\\',
  '\\X2\\',
  '\\S\\',
  '/IGNORE',
  '/NULL',
  'None',
  ';#1=',
  '/*',
  '<&>"',
  ']]>',
  '\n',
  '\r\n',
  '\t',
  '\0',
  '\x1b',
  '\ufffe',
  'é',
  '承',
  '🔩',
  'countersign:1:',
  'a',
  'B c',
];
const text = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 3 }).map((pieces) => pieces.join(''));
const id = text.map((value) => value.replace(/\p{Cc}/gu, '') || 'id');
const maybe = (arbitrary) => fc.option(arbitrary, { freq: 2 });
const few = (arbitrary, maxLength = 2) => fc.array(arbitrary, { maxLength });
const plain = (fields, requiredKeys) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const time = fc.constantFrom('2026-01-02', '1999-12-31T23:59:59Z', '2026-11-03T04:05:06.789Z');
const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value || 0);
const unit = fc.constantFrom('mm', 'Mm', '[degF]', 'N.m', '%', '1');
const item = plain({
  type: fc.constantFrom(
    'part_version',
    'part',
    'product_as_realized',
    'activity',
    'activity_method',
    'document_version',
    'contract',
  ),
  id,
  version: maybe(text),
  name: maybe(text),
});
const localText = { text, language: maybe(fc.constantFrom('en', 'de-CH')) };
const document = { id, version: maybe(text), name: maybe(text), sha256: maybe(fc.constant('a'.repeat(64))) };
const evidence = fc.oneof(
  plain({
    kind: fc.constant('value'),
    subject: item,
    property: id,
    value: number,
    unit,
    createdAt: maybe(time),
  }),
  plain({ kind: fc.constant('state'), subject: item, state: text }),
  plain({ kind: fc.constant('document'), document: plain(document) }),
);
const justification = plain({ ...localText, evidence: few(evidence) });
const comparison = plain({
  subject: item,
  property: id,
  operator: fc.constantFrom('<', '>='),
  value: number,
  unit,
});
const period = plain({ from: time, to: maybe(time) });
const baseTerms = plain({
  class: fc.constantFrom('Concession', 'urn:example:Minor'),
  justifications: few(justification),
  documents: few(
    plain({ ...document, role: fc.constantFrom('Documented_condition', 'urn:example:Drawing') }),
  ),
  effectivity: maybe(period),
  serials: few(id),
  lots: few(id),
  quantity: maybe(fc.integer({ min: 1, max: 9 })),
  conditions: few(
    fc.oneof(plain({ text }), comparison, plain({ not: plain({ any: fc.tuple(comparison) }) })),
  ),
  restrictedItems: few(item),
});
/** Adds a field to some of the values. */
const sometimes = (arbitrary, fields) =>
  fc.tuple(arbitrary, plain(fields, [])).map(([one, more]) => ({ ...one, ...more }));
const terms = sometimes(baseTerms, {
  serialRanges: fc.array(plain({ from: id, to: maybe(id) }), { minLength: 1, maxLength: 2 }),
});
const baseRecord = plain({
  identifiers: few(plain({ id, owner: maybe(id) })),
  names: few(plain(localText)),
  descriptions: few(plain(localText)),
  classifications: few(id),
  reasons: few(justification),
  validDate: maybe(fc.constant('2026-05-01T00:00:00Z')),
});
const record = sometimes(baseRecord, { effectivity: period });
const signer = plain(
  {
    party: plain({ id, name: text, organization: maybe(text) }),
    role: maybe(text),
    decision: maybe(fc.constantFrom('approve', 'reject', 'approve_with_concession')),
    comment: text,
    signedAt: time,
  },
  ['party', 'role', 'decision'],
);
const approval = plain(
  {
    id,
    purpose: maybe(text),
    items: few(item, 3),
    approvers: fc.uniqueArray(signer, { selector: ({ party }) => party.id, maxLength: 3 }),
    dueAt: maybe(time),
    record,
    concession: terms,
    one: fc.boolean(),
  },
  ['id', 'approvers'],
);

export const anyCycle = fc
  .tuple(
    id,
    text,
    fc.uniqueArray(approval, { selector: (one) => one.id, minLength: 1, maxLength: 3 }),
    few(fc.oneof(fc.constantFrom('decomposition', 'sequence', 'precedence'), id)),
  )
  .map(([cycleId, title, drafts, types]) => {
    const approvals = drafts.map(({ one, ...draft }) => ({
      ...draft,
      kind: draft.concession ? 'concession' : 'approval',
      quorum: one && draft.approvers.length > 0 ? 1 : null,
    }));
    const relationships = types
      .slice(0, drafts.length - 1)
      .map((type, n) => ({ type, relating: drafts[n].id, related: drafts[n + 1].id }));
    const signOffs = drafts.flatMap(({ id: approvalId, approvers }) =>
      approvers
        .filter(({ decision }) => decision)
        .map(({ party, role, ...signed }) => ({ approvalId, parties: [party.id], ...signed })),
    );
    return stored({ id: cycleId, title, approvals, relationships }, signOffs);
  });

const described = {
  role: maybe(fc.oneof(fc.constantFrom('actual', 'Required'), id)),
  createdAt: time,
  creator: text,
};
const ends = fc.tuple(number, number).map((pair) => pair.toSorted((one, other) => one - other));
const value = fc.oneof(
  plain({ form: fc.constant('numeric'), value: number, unit, ...described }, ['form', 'value', 'role']),
  plain({ form: fc.constant('text'), text, ...described }, ['form', 'text', 'role']),
  plain({
    form: fc.constant('limit'),
    qualifier: fc.constantFrom('minimum', 'maximum'),
    value: number,
    unit,
    ...described,
  }),
  fc
    .tuple(plain({ form: fc.constant('range'), unit, ...described }), ends)
    .map(([one, [lower, upper]]) => ({ ...one, lower, upper })),
  fc
    .tuple(plain({ form: fc.constant('tolerance'), value: number, unit, ...described }), ends)
    .map(([one, [lower, upper]]) => ({ ...one, lower, upper })),
);

export const anyProperty = plain({
  subject: item,
  property: id,
  values: fc.array(value, { minLength: 1, maxLength: 4 }),
});
