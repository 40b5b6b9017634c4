import { isPlainlyPrivate, isPublicAddress } from './addresses.js';

it.each([
  '127.0.0.1',
  '10.1.2.3',
  '172.16.0.1',
  '192.168.0.1',
  '169.254.1.1',
  '100.64.0.1',
  '0.0.0.0',
  '::1',
  '::ffff:127.0.0.1',
  'fd00::1',
  'fe80::1',
  '64:ff9b::a00:1',
])('%s is not public', (address) => {
  expect(isPublicAddress(address)).toBe(false);
});

it('sees through other ways of writing an address, and leaves a name for the look-up', () => {
  const hosts = [
    '2130706433',
    '0x7f.1',
    '[::ffff:7f00:1]',
    'app.localhost',
    'hooks.example.com',
    '93.184.215.14',
  ];
  expect(hosts.map((host) => isPlainlyPrivate(new URL(`http://${host}/`)))).toEqual([
    true,
    true,
    true,
    true,
    false,
    false,
  ]);
});
