import { readFileSync } from 'node:fs';
import { asyncApiDocument, openApiDocument } from '#contracts';
import { breakingChanges } from './breaking-changes.js';

const released = (name) => JSON.parse(readFileSync(`docs/api/${name}.json`, 'utf8'));

describe.each([
  ['openapi', openApiDocument],
  ['asyncapi', asyncApiDocument],
])('the %s document', (name, describeNow) => {
  const current = JSON.parse(JSON.stringify(describeNow()));
  it('keeps every promise of the released one', () =>
    expect(breakingChanges(released(name), current)).toEqual([]));
  it("is the one in docs/api: after an addition, run 'npm run describe'", () =>
    expect(current).toEqual(released(name)));
});

const newCycle = ({ paths }) => paths['/v1/cycles'].post.requestBody.content['application/json'].schema;
const signOff = ({ channels }) =>
  channels['sign-offs'].messages['countersign.sign-off.submitted'].payload.properties.data;

it.each([
  ['openapi', /inbox parameters is gone/, ({ paths }) => delete paths['/v1/inbox']],
  ['openapi', /stalled is gone/, ({ components }) => delete components.schemas.Cycle.properties.stalled],
  [
    'openapi',
    /approvals\[\].status has other values/,
    ({ components }) => components.schemas.Approval.properties.status.enum.push('maybe'),
  ],
  ['openapi', /title must now be given/, (document) => newCycle(document).required.push('title')],
  ['openapi', /stricter maxItems/, (document) => (newCycle(document).properties.approvals.maxItems = 5)],
  [
    'openapi',
    /roles has other values/,
    ({ paths }) => (paths['/v1/inbox'].get.description = 'Roles: admin.'),
  ],
  ['openapi', /^$/, ({ components }) => (components.schemas.Cycle.properties.more = { type: 'string' })],
  ['asyncapi', /decision has other values/, (document) => signOff(document).properties.decision.enum.pop()],
  [
    'asyncapi',
    /cycle.stalled is gone/,
    ({ channels }) => delete channels.events.messages['countersign.cycle.stalled'],
  ],
  ['asyncapi', /^$/, (document) => signOff(document).properties.decision.enum.push('abstain')],
])('judges a change to %s as %s', (name, verdict, change) => {
  const changed = released(name);
  change(changed);
  expect(breakingChanges(released(name), changed).join('\n')).toMatch(verdict);
});
