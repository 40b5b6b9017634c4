import { closeSync, openSync, writeSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';

export const HEAD =
  "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','generator','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n";
export const TAIL = 'ENDSEC;\nEND-ISO-10303-21;\n';
const PEOPLE = 40;

/** A seeded source of numbers from 0 to below 1 (xorshift). */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/**
 * Generates, in chunks, a file like a CAD export: short geometry records and some complex ones, with cycles
 * spread evenly between them. Each cycle is a release with two child approvals in sequence. Shared records come
 * last.
 */
function* exchangeFile({ bytes = 0, cycles = 1, seed = 1 }) {
  const random = seededRandom(seed);
  const coordinates = () => Array.from({ length: 3 }, () => (random() * 2000 - 1000).toFixed(12));
  let [id, written, text] = [200, 0, HEAD];
  const put = (type, ...parameters) => {
    text += `#${++id}=${type}(${parameters});\n`;
    return `#${id}`;
  };
  const edge = () => {
    const points = [0, 1].map(() => put('CARTESIAN_POINT', "''", `(${coordinates()})`));
    const curve = put(
      'LINE',
      "''",
      points[0],
      put('VECTOR', "''", put('DIRECTION', "''", '(1.,0.,0.)'), '1.'),
    );
    const bounded = put(
      'EDGE_CURVE',
      "'NONE'",
      ...points.map((point) => put('VERTEX_POINT', "''", point)),
      curve,
      '.T.',
    );
    put('EDGE_LOOP', "''", `(${put('ORIENTED_EDGE', "''", '*', '*', bounded, '.T.')})`);
    if (random() >= 0.1) return;
    const spline = `B_SPLINE_CURVE(1,(${points}),.POLYLINE_FORM.,.F.,.F.)\nB_SPLINE_CURVE_WITH_KNOTS((2,2),(0.,1.),.UNSPECIFIED.)`;
    put(
      '',
      `BOUNDED_CURVE()${spline}CURVE()GEOMETRIC_REPRESENTATION_ITEM()\nRATIONAL_B_SPLINE_CURVE((1.,1.))REPRESENTATION_ITEM('not #2=APPROVAL(); o''clock')`,
    );
  };
  const cycle = (n) => {
    const version = put(
      'PRODUCT_DEFINITION_FORMATION',
      "'A'",
      '$',
      put('PRODUCT', `'G${seed}-${n}'`, `'Flange ${n}'`, '$', '(#2)'),
    );
    const signed = n % 2 === 1;
    const [release, first, second] = ['release', 'design', 'quality'].map((level) => {
      const made = put('APPROVAL', signed && level === 'design' ? '#4' : '#3', `'${level}'`);
      put('APPLIED_APPROVAL_ASSIGNMENT', made, `(${version})`);
      return made;
    });
    for (const [name, ...ends] of [
      ['decomposition', release, first],
      ['decomposition', release, second],
      ['sequence', first, second],
    ]) {
      put('APPROVAL_RELATIONSHIP', `'${name}'`, '$', ...ends);
    }
    const [approver] = [first, second].map((of, k) =>
      put('APPROVAL_PERSON_ORGANIZATION', `#${100 + ((n + k) % PEOPLE)}`, of, '#5'),
    );
    if (!signed) return;
    const moment = put('DATE_AND_TIME', put('CALENDAR_DATE', 2026, 1 + (n % 28), 1 + (n % 12)), '#8');
    put('APPLIED_DATE_AND_TIME_ASSIGNMENT', moment, '#6', `(${approver})`);
    put('APPROVAL_DATE_TIME', moment, first);
  };
  for (let n = 0; n < cycles;) {
    if (written + text.length < (bytes * (n + 1)) / cycles) edge();
    else cycle(n++);
    if (text.length < 1 << 18) continue;
    written += text.length;
    yield text;
    text = '';
  }
  text +=
    "#1=APPLICATION_CONTEXT('design');\n#2=PRODUCT_CONTEXT('',#1,'');\n#3=APPROVAL_STATUS('not yet approved');\n#4=APPROVAL_STATUS('approved');\n";
  text +=
    "#5=APPROVAL_ROLE('approver');\n#6=DATE_TIME_ROLE('sign off');\n#7=COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.EXACT.);\n#8=LOCAL_TIME(9,0,0.,#7);\n#9=ORGANIZATION('W','Works',$);\n";
  for (let k = 0; k < PEOPLE; k++)
    text += `#${50 + k}=PERSON('${k}','Checker ${k}',$,$,$,$);\n#${100 + k}=PERSON_AND_ORGANIZATION(#${50 + k},#9);\n`;
  yield text + TAIL;
}

export const exchangeText = (options) => [...exchangeFile(options)].join('');

export function writeExchangeFile(path, options) {
  const file = openSync(path, 'w');
  for (const piece of exchangeFile(options)) writeSync(file, piece);
  closeSync(file);
  return path;
}

export function zipOf(entries, options) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(entries)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}

/** A file with one release of version A of a part, dated a day in March 2026. It has no approver unless one is named. */
export function releaseFile(part, { status = 'approved', day = 1, approver } = {}) {
  const records = [
    "APPLICATION_CONTEXT('mechanical design')",
    "PRODUCT_CONTEXT('',#1,'mechanical')",
    `PRODUCT('${part}','Bracket','',(#2))`,
    "PRODUCT_DEFINITION_FORMATION('A',$,#3)",
    `APPROVAL_STATUS('${status}')`,
    "APPROVAL(#5,'Release')",
    'APPLIED_APPROVAL_ASSIGNMENT(#6,(#4))',
    `CALENDAR_DATE(2026,${day},3)`,
    'APPROVAL_DATE_TIME(#8,#6)',
    ...(approver
      ? [
          `ORGANIZATION($,'${approver}',$)`,
          "APPROVAL_ROLE('approver')",
          'APPROVAL_PERSON_ORGANIZATION(#10,#6,#11)',
        ]
      : []),
  ];
  return HEAD + records.map((record, at) => `#${at + 1}=${record};\n`).join('') + TAIL;
}
