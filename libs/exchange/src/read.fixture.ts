import { bufferSource } from '#part21';
import { DEFAULT_LIMITS, inputsIn, readExchange, readReport } from './index.js';

const RECORDS = {
  1: "PRODUCT('V-1','Valve',$,())",
  2: "PRODUCT_DEFINITION_FORMATION('B',$,#1)",
  3: "APPROVAL_STATUS('approved')",
  4: "APPROVAL(#3,'release')",
  5: 'APPLIED_APPROVAL_ASSIGNMENT(#4,(#2))',
  6: "ORGANIZATION('Q','Quality office',$)",
  7: "APPROVAL_ROLE('approver')",
  8: 'APPROVAL_PERSON_ORGANIZATION(#6,#4,#7)',
  9: 'CALENDAR_DATE(2025,4,3)',
  10: 'APPROVAL_DATE_TIME(#9,#4)',
  11: "CARTESIAN_POINT('',(0.,1.5E-3,-2.))",
};

/** A small file, with some records changed, added, or (if null) left out. Record n is on line n + 6. */
export function stepFile(changes = {}) {
  const records = Object.entries({ ...RECORDS, ...changes }).flatMap(([id, record]) =>
    record === null ? [] : [`#${id}=${record};\n`],
  );
  return `ISO-10303-21;\nHEADER;\nFILE_NAME('a','b',(''),(''),'c','Some CAD','d');\nFILE_SCHEMA(('PDM_SCHEMA'));\nENDSEC;\nDATA;\n${records.join('')}ENDSEC;\nEND-ISO-10303-21;\n`;
}

export async function reportOn(content, { chunkBytes, encoding, ...limits } = {}) {
  const all = { ...DEFAULT_LIMITS, ...limits };
  const { inputs } = await inputsIn(bufferSource(Buffer.from(content), chunkBytes), 'test.stp', all);
  return readReport(inputs[0], { encoding, limits: all }, (cycle) => cycle);
}

export const firstApproval = (report) => report.cycles[0]?.approvals[0];
export const codesOf = (report) => report.findings.map(({ code }) => code);

export async function draftsIn(text) {
  const drafts = [];
  const { inputs } = await inputsIn(bufferSource(Buffer.from(text)), 'returned', DEFAULT_LIMITS);
  const sink = { cycle: (draft) => drafts.push(draft), property: () => undefined };
  await readExchange(inputs[0], { key: 'file', limits: DEFAULT_LIMITS }, sink);
  return drafts;
}
