import { basename } from 'node:path';
import { itemLabel, type CoverageResult, type Coverage, type CycleView } from '#domain';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { EXIT } from '../cli-error.js';
import { readBytes, readJson } from '../files.js';
import { printCycle, reasonLines } from '../output/cycle-text.js';
import { json, colorize, escapeControls, print } from '../output/terminal.js';

const COVERAGE_LABELS: Record<Coverage, string> = {
  covered: colorize('green', '✔ covered'),
  needs_review: colorize('yellow', '? needs review'),
  not_covered: colorize('red', '✘ not covered'),
};

export interface CoverageOptions extends ClientOptions {
  version?: string;
  serial?: string;
  lot?: string;
  at?: string;
  require?: boolean;
}

export async function coverage(id: string, options: CoverageOptions): Promise<void> {
  const { version, serial, lot, at } = options;
  const answer = await connect(options).get<CoverageResult>('/v1/items/coverage', {
    id,
    version,
    serial,
    lot,
    at,
  });
  if (options.require && answer.coverage !== 'covered') process.exitCode = EXIT.failed;
  const head = `${colorize('bold', escapeControls(itemLabel({ id, version: version ?? null })))}  ${COVERAGE_LABELS[answer.coverage]}`;
  print(options.json ? json(answer) : [head, ...reasonLines(answer.reasons)].join('\n'));
}

export interface DraftOptions extends ClientOptions {
  approver: string[];
  because?: string;
  terms?: string;
  attach?: string[];
}

export async function draft(propertyId: string, options: DraftOptions): Promise<void> {
  const api = connect(options);
  const terms: { documents?: object[] } = options.terms === undefined ? {} : await readJson(options.terms);
  const documents = [...(terms.documents ?? [])];
  for (const file of options.attach ?? []) {
    const bytes = await readBytes(file);
    documents.push(
      await api.upload<object>('/v1/documents', { name: basename(file) }, () => [bytes], bytes.length),
    );
  }
  const body = {
    approvers: options.approver.map((id) => ({ party: { id } })),
    justification: options.because,
    concession: { ...terms, documents },
  };
  printCycle(
    await api.send<CycleView>('POST', path`/v1/properties/${propertyId}/concessions`, body),
    options,
  );
}

export async function amend(
  cycleId: string,
  approvalId: string,
  file: string,
  options: ClientOptions & { reason?: string },
): Promise<void> {
  await postToConcession(
    cycleId,
    approvalId,
    'amend',
    { concession: await readJson(file), reason: options.reason },
    options,
  );
}

export async function evaluate(
  cycleId: string,
  approvalId: string,
  condition: number,
  result: string,
  options: ClientOptions & { comment?: string },
): Promise<void> {
  const body = { result: result === 'unknown' ? null : result === 'true', comment: options.comment };
  await postToConcession(cycleId, approvalId, `conditions/${condition}/evaluations`, body, options);
}

export async function use(
  cycleId: string,
  approvalId: string,
  options: ClientOptions & { quantity: number; serial?: string; lot?: string; reference?: string },
): Promise<void> {
  const { quantity, serial, lot, reference } = options;
  await postToConcession(cycleId, approvalId, 'uses', { quantity, serial, lot, reference }, options);
}

async function postToConcession(
  cycleId: string,
  approvalId: string,
  action: string,
  body: object,
  options: ClientOptions,
): Promise<void> {
  printCycle(
    await connect(options).send<CycleView>(
      'POST',
      `${path`/v1/cycles/${cycleId}/approvals/${approvalId}`}/${action}`,
      body,
    ),
    options,
  );
}
