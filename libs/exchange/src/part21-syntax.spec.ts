import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { exchangeText, zipOf } from '../../../test/harness/step-files.js';
import { codesOf, firstApproval, reportOn, stepFile } from './read.fixture.js';

const withLevel = (raw) => stepFile({ 4: `APPROVAL(#3,'${raw}')` });
const meaning = ({ file, cycles }) =>
  JSON.stringify([file.instances, file.schemas, cycles], (key, value) =>
    key === 'line' ? undefined : value,
  );

describe('a string', () => {
  it.each(
    String.raw`
    it''s ''''              | it's ''
    a\\b\\\\                | a\b\\
    \X\E9\X\0a.             | é${'\n'}.
    \X2\00e90416\X0\!       | éЖ!
    \X2\D83DDD29\X0\.       | 🔩.
    \X4\0001F529\X0\\X2\\X0\. | 🔩.
    \S\d\S\_                | äß
    \PE\\S\6\PA\\S\6        | Ж¶
    \S\\\S\D                | ÜÄ
    \S\' 1                  | § 1
    \S\'' 1                 | § 1
    a\S\'                   | a§
    a\S\''                  | a§
    \S\'''x                 | §'x
    \\S\\                   | \S${'\\'}
    \X\5CX\\41              | \X\41
    a\N\b\F\c               | abc
    ;#9=X(/*                | ;#9=X(/*`
      .trim()
      .split(/\n {4}/)
      .map((line) => line.split('|').map((text) => text.trim())),
  )('%s reads as %s', async (raw, text) => {
    const report = await reportOn(withLevel(raw));
    expect([firstApproval(report)?.purpose, report.findings]).toEqual([text, []]);
  });

  it.each([
    ['C:\\new\\Xfer', 'C:\\new\\Xfer'],
    ["O'Brien", "O'Brien"],
    ['\\X2\\D800\\X0\\', '\ufffd'],
  ])('%s reads as %s, with a located warning', async (raw, text) => {
    const report = await reportOn(withLevel(raw));
    expect([firstApproval(report).purpose, report.findings]).toMatchObject([
      text,
      [{ code: 'misprint', severity: 'warning', line: 10, ref: '#4' }],
    ]);
  });
});

describe('a file gives the same result as a clean one', () => {
  const clean = withLevel('Prüfung €');
  it.each(
    Object.entries({
      'with a byte-order mark': () => `\ufeff${clean}`,
      ...Object.fromEntries(
        ['utf-16le', 'utf-16be', 'utf-32le'].flatMap((name) =>
          [true, false].map((addBOM) => [
            `in ${name}, mark ${addBOM}`,
            () => iconv.encode(clean, name, { addBOM }),
          ]),
        ),
      ),
      'with CR CR LF': () => clean.replaceAll('\n', '\r\r\n'),
      'with CR alone': () => clean.replaceAll('\n', '\r'),
      'on one line': () => clean.replaceAll('\n', ''),
      'in lower case': () => clean.replace(/\b[A-Z][A-Z_-]{2,}(?=[(;-])/g, (word) => word.toLowerCase()),
      'with spaces and comments between tokens': () =>
        `/* first */\n${clean.replace(/[=(,;]/g, "\t/* it's; #4=X( */ $& ")}`,
      'with padding at its end': () => `${clean}\ufeff\0\0\x1a`,
      'as gzip': () => gzipSync(clean),
      'as UTF-16 in gzip': () => gzipSync(iconv.encode(clean, 'utf-16')),
      'as zip': () => zipOf({ 'part.dat': clean, '__MACOSX/._part.dat': 'litter' }),
      'with complex instances': () =>
        clean
          .replace(
            'APPLIED_APPROVAL_ASSIGNMENT(#4,(#2))',
            '(APPLIED_APPROVAL_ASSIGNMENT((#2))APPROVAL_ASSIGNMENT(#4))',
          )
          .replace('CALENDAR_DATE(2025,4,3)', '(CALENDAR_DATE(4,3) DATE(2025))')
          .replace(/APPROVAL\(#3.*\)/, "(ADDED('APPROVAL_ROLE(')\n$&)"),
      'with ids beyond any number': () =>
        clean
          .replace(/#3\b/g, '#90071992547409930001')
          .replace(/#7\b/g, '#90071992547409930002')
          .replace(/#6\b/g, '#4294967302'),
      "with edition 3's sections": () =>
        clean
          .replace(
            'DATA;',
            "ANCHOR;<it's;>=#4{a:'b'};ENDSEC;REFERENCE;#99=<http://a.example/*;>;ENDSEC;DATA('one',('X'));",
          )
          .replace('#7=', "ENDSEC;DATA('two',('X'));#7="),
    }),
  )('%s', async (_, content) => {
    const report = await reportOn(await content());
    expect([meaning(report), report.findings]).toEqual([meaning(await reportOn(clean)), []]);
  });

  it('in Windows-1252, with a warning', async () => {
    const report = await reportOn(iconv.encode(clean, 'windows-1252'));
    expect([firstApproval(report).purpose, report.findings]).toMatchObject([
      'Prüfung €',
      [{ code: 'encoding_assumed', line: 10 }],
    ]);
  });

  it('in Shift-JIS, where a second byte can be a backslash', async () => {
    const report = await reportOn(iconv.encode(withLevel('表示能'), 'shift_jis'), { encoding: 'shift_jis' });
    expect([firstApproval(report).purpose, report.findings]).toEqual(['表示能', []]);
  });

  it.each([
    [
      'a semicolon missing after a skipped record',
      (text) => text.replace('#4=', "#40=LINE('',#1)\n#4=").replace(/#11=.*\n/, ''),
      '#40',
    ],
    ['a parenthesis missing', (text) => text.replace('#4,(#2))', '#4,(#2'), '#5'],
    ['a parenthesis too many', (text) => text.replace('#4,(#2))', '#4,(#2)))'), '#5'],
    ['an empty parameter', (text) => text.replace("'Valve',$", "'Valve',"), '#1'],
    ['a second file after its end', (text) => text + text, undefined],
  ])('with %s, with a warning', async (_, change, ref) => {
    const report = await reportOn(change(clean));
    expect([meaning(report), report.findings.map((one) => [one.severity, one.ref])]).toEqual([
      meaning(await reportOn(clean)),
      [['warning', ref]],
    ]);
  });
});

describe('a file fails, and gives no cycle,', () => {
  const damaged = async () => {
    const zip = await zipOf({ 'a.stp': stepFile() }, { compress: false });
    zip[zip.indexOf('approved')] = 0x41;
    return zip;
  };
  it.each(
    [
      ['that is empty', () => '', {}, 'not_an_exchange_file', /ISO-10303-21/],
      ['that is a web page', () => "<html><p>It's gone;</p>", {}, 'not_an_exchange_file', /not a/],
      [
        'that defines a skipped id twice',
        () => stepFile().replace('#11=', '#011=A();\n#11='),
        {},
        'duplicate_id',
        /#11 is defined a second time/,
      ],
      [
        'with a string left open',
        () => stepFile({ 3: "APPROVAL_STATUS('approved)" }),
        {},
        'syntax_error',
        /#3 has a string/,
      ],
      [
        'with a record that has lost its name',
        () => stepFile().replace('#8=', ''),
        {},
        'syntax_error',
        /expected an instance/,
      ],
      [
        'with a garbled value',
        () => stepFile({ 4: 'APPROVAL(#3,release)' }),
        {},
        'syntax_error',
        /#4 APPROVAL: expected/,
      ],
      ['whose gzip is cut short', () => gzipSync(stepFile()).subarray(0, -3), {}, 'archive_damaged', /gzip/],
      ['whose zip has a changed byte', damaged, {}, 'archive_damaged', /checksum/],
      ['that is too large', stepFile, { fileBytes: 100 }, 'limit_exceeded', /LIMIT_FILE_BYTES/],
      [
        'that unpacks to too much',
        () => gzipSync(stepFile() + ' '.repeat(1e6)),
        { unpackedBytes: 1e5 },
        'limit_exceeded',
        /LIMIT_UNPACKED_BYTES/,
      ],
      [
        'whose gzip has too high a ratio',
        () => gzipSync(stepFile() + ' '.repeat(4e6)),
        {},
        'limit_exceeded',
        /LIMIT_UNPACK_RATIO/,
      ],
      [
        'whose zip has too high a ratio',
        () => zipOf({ a: stepFile() + ' '.repeat(4e6) }),
        {},
        'limit_exceeded',
        /LIMIT_UNPACK_RATIO/,
      ],
      [
        'whose gzip inside a zip is within the ratio only on its own',
        () =>
          zipOf({
            a: Buffer.concat([
              gzipSync(stepFile()),
              ...Array.from({ length: 1000 }, () => gzipSync(' '.repeat(4000))),
            ]),
          }),
        {},
        'limit_exceeded',
        /LIMIT_UNPACK_RATIO/,
      ],
      [
        'with too many entries',
        () => zipOf({ a: '', b: '', c: '' }),
        { archiveEntries: 2 },
        'limit_exceeded',
        /LIMIT_ARCHIVE_ENTRIES/,
      ],
      [
        'with too long a record',
        () => stepFile({ 11: `A(${'1,'.repeat(500)}1)` }),
        { recordBytes: 999 },
        'limit_exceeded',
        /LIMIT_RECORD_BYTES/,
      ],
      [
        'that nests too deeply',
        () => stepFile({ 4: `APPROVAL(#3,${'('.repeat(1e5)}${')'.repeat(1e5)})` }),
        {},
        'limit_exceeded',
        /#4.*LIMIT_NESTING/,
      ],
      [
        'with too many approvals in a cycle',
        () => exchangeText({}),
        { cycleApprovals: 2 },
        'limit_exceeded',
        /LIMIT_CYCLE_APPROVALS/,
      ],
      [
        'with too many items in a cycle',
        () => exchangeText({}),
        { cycleItems: 2 },
        'limit_exceeded',
        /LIMIT_CYCLE_ITEMS/,
      ],
    ].map(([name, content, limits, code, message]) => ({ name, content, limits, code, message })),
  )('$name', async ({ content, limits, code, message }) => {
    const { cycles, findings } = await reportOn(await content(), limits);
    expect([cycles, findings[0]]).toMatchObject([
      [],
      { severity: 'error', code, message: expect.stringMatching(message) },
    ]);
  });

  it('that is cut short at any byte', async () => {
    const whole = stepFile({ 11: "A(/* note */'text')" }).trimEnd();
    for (let length = 'ISO-10303-21;'.length; length < whole.length - 1; length++) {
      expect([length, codesOf(await reportOn(whole.slice(0, length)))[0]]).toEqual([
        length,
        'file_cut_short',
      ]);
    }
  });
});

it('keeps a limited number of findings, and at least one of each kind', async () => {
  const many = Object.fromEntries(Array.from({ length: 50 }, (_, n) => [100 + n, "APPROVAL(#3,'')"]));
  const report = await reportOn(
    stepFile({ ...many, 200: "APPROVAL(#201,'')", 201: "APPROVAL_STATUS('odd')" }),
    { findings: 5 },
  );
  expect(codesOf(report)).toEqual([...Array(5).fill('no_approver'), 'unknown_status', 'findings_omitted']);
});

describe('a file with random changes', () => {
  const RUNS = { seed: 4242, numRuns: 300 };
  const sample = stepFile({
    4: "APPROVAL(/* it's */#3,'a''b\\S\\' \\X2\\00E9\\X0\\ü;')",
    5: 'APPLIED_APPROVAL_ASSIGNMENT(#4,(#2,#11))',
    12: "(A('')APPROVAL(#3,'')B((1,2)))",
  });
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(8),
    fc.oneof(
      fc.constantFrom(
        ...["'", ';', '=', '#', '(', ')', '/*', '*/', '\\S\\', '\n', '$', ',', '', '#4', 'ENDSEC;'],
      ),
      fc.string({ unit: 'binary', maxLength: 3 }),
    ),
  );
  const mutated = fc
    .array(edit, { maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (text, [at, cut, put]) =>
          text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
        sample,
      ),
    );
  /** The first 4 KiB always arrive as one chunk, so a comment pads them. */
  const padded = (text) => `/*${' '.repeat(4100)}\n*/${text}`;

  it('any split into chunks gives the same report, and none crashes the reader', () =>
    fc.assert(
      fc.asyncProperty(mutated, fc.integer({ min: 1, max: 90 }), async (text, chunkBytes) => {
        expect(await reportOn(padded(text), { chunkBytes })).toEqual(await reportOn(padded(text)));
      }),
      { ...RUNS, numRuns: 1000 },
    ));

  it('line breaks are ignored anywhere', async () => {
    const expected = meaning(await reportOn(sample));
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.nat(sample.length), { maxLength: 200, size: 'max' }),
        fc.constantFrom('\n', '\r\n'),
        async (places, lineBreak) => {
          const report = await reportOn(
            [...sample].map((character, at) => (places.includes(at) ? lineBreak : '') + character).join(''),
          );
          expect([meaning(report), codesOf(report)]).toEqual([expected, ['no_approver']]);
        },
      ),
      RUNS,
    );
  });

  it('a damaged archive is read correctly or refused', async () => {
    const expected = meaning(await reportOn(sample));
    const archives = [gzipSync(sample), await zipOf({ 'a.stp': sample }, { mtime: new Date(1e12) })];
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...archives), fc.nat(), fc.nat(255), async (archive, at, byte) => {
        const copy = Buffer.from(archive);
        copy[at % copy.length] = byte;
        const report = await reportOn(copy);
        expect(report.findings[0].severity === 'error' ? expected : meaning(report)).toBe(expected);
      }),
      RUNS,
    );
  });
});
