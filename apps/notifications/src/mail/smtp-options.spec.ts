import { smtpOptions } from './smtp-options.js';

const PUBLIC_URL = 'https://countersign.example.com';

it.each([
  ['smtp://mail.example.com', undefined],
  ['smtp://127.0.0.1.example.com', undefined],
  ['smtp://sender:password@mail.example.com?requireTLS=false', undefined],
  ['smtp://sender:password@localhost?service=gmail', undefined],
  ['smtp://sender:password@mail.example.com', 'optional'],
  ['smtps://mail.example.com', 'optional'],
  ['smtp://127.0.0.1', 'required'],
] as const)('requires verified TLS of %s when SMTP_TLS is %s', (url, SMTP_TLS) => {
  const { requireTLS, tls } = smtpOptions(url, { SMTP_TLS, PUBLIC_URL });
  expect([requireTLS, tls]).toEqual([true, undefined]);
});

it.each([
  ['smtp://relay.example.com', 'optional'],
  ['smtp://127.0.0.1:25', undefined],
  ['smtp://[::1]:25', undefined],
  ['smtp://sender:password@localhost', undefined],
] as const)('does not require TLS of %s when SMTP_TLS is %s', (url, SMTP_TLS) => {
  const { requireTLS, tls } = smtpOptions(url, { SMTP_TLS, PUBLIC_URL });
  expect([requireTLS, tls]).toEqual([undefined, { rejectUnauthorized: false }]);
});

it.each([
  ['https://countersign.example.com:8443/sign', 'countersign.example.com'],
  ['http://192.0.2.1:4710', '[192.0.2.1]'],
  ['http://[2001:db8::1]', '[IPv6:2001:db8::1]'],
])('greets for %s as %s', (url, name) => {
  expect(smtpOptions('smtp://relay', { PUBLIC_URL: url }).name).toBe(name);
});

it('waits ten minutes for a reply', () => {
  expect(smtpOptions('smtp://relay', { PUBLIC_URL }).socketTimeout).toBe(600_000);
});
