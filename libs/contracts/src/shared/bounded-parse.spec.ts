import { DEFAULT_CYCLE_LIMITS } from '#domain';
import { cycleRequest } from '../cycles/cycle-request.schemas.js';
import { boundedParse } from './bounded-parse.js';

const many = <Entry>(length: number, entry: (id: string) => Entry): Entry[] =>
  Array.from({ length }, (_, n) => entry(`n${n}`));
const withId = (id: string): object => ({ id });
const parse = (body: object): object => boundedParse(cycleRequest, body, DEFAULT_CYCLE_LIMITS);

it.each([
  ['199,000 approvals', () => ({ approvals: many(199_000, withId) })],
  ['10,001 approvers', () => ({ approvals: [{ id: 'a', approvers: many(10_001, () => 'invalid') }] })],
  ['60,000 items', () => ({ approvals: many(3, (id) => ({ id, items: many(20_000, withId) })) })],
  ['300,000 in all', () => ({ approvals: [], relationships: many(300_001, () => 0) })],
])('refuses by counting: %s', (count, body) => {
  expect(parse(body())).toEqual({
    code: 'limit_exceeded',
    message: expect.stringContaining(count) as unknown,
  });
});

it('accepts a cycle that is at every limit', () => {
  const approvers = many(2, (id) => ({ party: { id } }));
  const approvals = many(5_000, (id) => ({ id, approvers, items: many(10, withId) }));
  expect(parse({ approvals })).toHaveProperty('data.approvals.length', 5_000);
});

it.each([
  [{}, /^relationships\[0\]\.type: [^;]*$/],
  [{ type: '', relating: '', related: '' }, /^relationships\[0\]\.type: Too small/],
])('refuses 150,000 wrong entries like %j', (entry, message) => {
  const result = parse({ approvals: [], relationships: many(150_000, () => entry) });
  expect(result).toEqual({ code: 'invalid_request', message: expect.stringMatching(message) as unknown });
});

it('counts JSON of any depth', () => {
  const deep: unknown = JSON.parse('['.repeat(100_000) + ']'.repeat(100_000));
  expect(parse({ approvals: deep })).toHaveProperty('code', 'invalid_request');
});
