import { fileLabel } from './file-name.js';

it.each(
  [...'\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u200e\u200f\u061c\u2028\n\u001b\u0085'].map(
    (character) => character.charCodeAt(0),
  ),
)('replaces the character with code %i in a file name', (code) => {
  expect(fileLabel(`report${String.fromCharCode(code)}fdp.exe`)).toBe('report_fdp.exe');
});

it('keeps the letters of every script', () => {
  expect(fileLabel('Prüfung/تقرير 図面.pdf')).toBe('Prüfung/تقرير 図面.pdf');
});
