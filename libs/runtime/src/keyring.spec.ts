import { Webhook } from 'standardwebhooks';
import { Keyring } from './keyring.js';

const [OLD, NEW] = ['a'.repeat(64), 'b'.repeat(64)];
const SECRET = 'whsec_c2VjcmV0';
const stored = new Keyring([OLD]).encrypt(SECRET, 'wh-1');

it('encrypts differently each time, and decrypts with any of its keys', () => {
  expect(new Keyring([OLD]).encrypt(SECRET, 'wh-1')).not.toBe(stored);
  expect(new Keyring([NEW, OLD]).decrypt(stored, 'wh-1')).toBe(SECRET);
});

it('reads the stored form that was released', () => {
  expect(
    new Keyring([OLD]).decrypt(
      'aes-256-gcm:e0e77a50:GC_sLrLbLRXDA3VdV30VOcqwitY2BwRmluAZXNP6xQsGY8ISkV2SNukv',
      'wh-1',
    ),
  ).toBe(SECRET);
});

it.each([
  ['no key', [], stored, 'wh-1', 'is not configured'],
  ['another key', [NEW], stored, 'wh-1', 'is not configured'],
  ['another document', [OLD], stored, 'wh-2', 'has been altered'],
  ['a shortened value', [OLD], stored.slice(0, -4), 'wh-1', 'has been altered'],
])('refuses to decrypt with %s, and leaves the value as it is', (_, keys, value, documentId, cause) => {
  expect(() => new Keyring(keys).decrypt(value, documentId)).toThrow(cause);
  expect(new Keyring(keys).reencrypt(value, documentId)).toBe(value);
});

it.each([SECRET, stored])('moves a value to the first key', (value) => {
  const moved = new Keyring([NEW, OLD]).reencrypt(value, 'wh-1');
  expect([moved.includes(SECRET), new Keyring([NEW]).decrypt(moved, 'wh-1')]).toEqual([false, SECRET]);
});

it('stores a form that an earlier release cannot mistake for a secret and sign with', () => {
  expect(() => new Webhook(stored)).toThrow();
});
