import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Logger } from './logger.js';

const folder = mkdtempSync(join(tmpdir(), 'countersign-log-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function linesOf(write) {
  const file = join(folder, `${files++}.log`);
  write(Logger.open('info', file));
  return readFileSync(file, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

it('writes one JSON line for each entry at its level or above', () => {
  const lines = linesOf((log) => {
    log.debug('unheard');
    log.child({ service: 'approvals' }).info('two\nlines', { messageId: 'm-1', cycles: 2 });
    log.error('failed', { error: 'no Error' });
  });
  expect(lines).toMatchObject([
    { level: 'info', msg: 'two\nlines', service: 'approvals', messageId: 'm-1', cycles: 2 },
    { level: 'error', msg: 'failed', error: { message: 'no Error' } },
  ]);
});

it('writes only the name, message and stack of an error', () => {
  const error = Object.assign(new TypeError('refused'), { request: { body: 'private' } });
  expect(linesOf((log) => log.warn('failed', { error }))[0].error).toEqual({
    name: 'TypeError',
    message: 'refused',
    stack: expect.stringContaining('logger.spec'),
  });
});

it.each([
  ['mongodb://app:hunter2@db/countersign', 'mongodb://***@db/countersign'],
  ['redis://:p@hunter2@cache:6379', 'redis://***@cache:6379'],
  ['mongodb://db/?proxyPassword=hunter2&tls=true', 'mongodb://db/?proxyPassword=***&tls=true'],
  ['sent Bearer hunter2', 'sent Bearer ***'],
  ['signed with whsec_hunter2', 'signed with whsec_***'],
])('hides the secret in %s, wherever it is logged', (text, shown) => {
  const lines = linesOf((log) => {
    log.child({ bound: text }).warn(text, { error: new Error(text), field: text, deep: { list: [text] } });
    log.forNest().warn(text);
  });
  expect(lines).toMatchObject([
    { msg: shown, bound: shown, error: { message: shown }, field: shown, deep: { list: [shown] } },
    { msg: shown },
  ]);
  expect(JSON.stringify(lines)).not.toContain('hunter2');
});

it('hides a field that is named like a secret', () => {
  const fields = {
    token: 'a',
    env: { OIDC_CLIENT_SECRET: 'b' },
    headers: { authorization: 'c' },
    tokenId: 'd',
  };
  expect(linesOf((log) => log.info('settings', fields))).toMatchObject([
    { token: '***', env: { OIDC_CLIENT_SECRET: '***' }, headers: { authorization: '***' }, tokenId: 'd' },
  ]);
});

it('logs a field that holds itself', () => {
  const loop = { name: 'loop' };
  Object.assign(loop, { loop });
  expect(linesOf((log) => log.info('round', { loop }))).toMatchObject([{ loop: { loop: { name: 'loop' } } }]);
});
