import type { Page } from '#contracts';
import type { Difference } from '#domain';
import type { Input } from '#exchange';
import type { ApiClient } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { EXIT, CliError } from '../cli-error.js';
import { checkEncoding, configuredLimits } from '../files.js';
import { importAll, type FileResult } from '../import/batch-upload.js';
import { dryRun, dryRunLines } from '../import/dry-run.js';
import { findFiles } from '../import/find-files.js';
import { differenceLines } from '../output/difference-lines.js';
import {
  pluralize,
  json,
  colorize,
  escapeControls,
  print,
  table,
  printToStderr,
} from '../output/terminal.js';

export interface ImportOptions extends ClientOptions {
  encoding?: string;
  restricted?: boolean;
  parallel: number;
  dryRun?: boolean;
  merge?: boolean;
}

const RESULT_LABELS = {
  imported: colorize('green', 'imported'),
  already_there: 'already there',
  failed: colorize('red', 'failed'),
};

export async function importFiles(paths: readonly string[], options: ImportOptions): Promise<void> {
  const { encoding, restricted, parallel } = options;
  checkEncoding(encoding);
  const api = connect(options);
  const { inputs, passedOver } = await findFiles(paths, configuredLimits());
  if (passedOver.length > 0)
    printToStderr(
      `Passing over ${pluralize(passedOver.length, 'file')} not named like an exchange file, such as ${escapeControls(passedOver[0] ?? '')}.`,
    );
  if (inputs.length === 0)
    throw new CliError(
      'There is no exchange file there (.stp, .step, .p21, .stpZ, .xml, .zip). To import another, name it.',
    );
  if (options.dryRun) return showDryRun(api, inputs, options);
  const results = await withDifferences(
    api,
    await importAll(api, inputs, { encoding, restricted }, parallel),
    options.merge,
  );
  const refused = results.some(({ differences = [] }) =>
    differences.some(({ signOffs }) => signOffs.some(({ refusal }) => refusal)),
  );
  if (options.merge && refused) process.exitCode = EXIT.failed;
  if (results.some(({ result }) => result === 'failed')) process.exitCode = EXIT.failed;
  if (options.json) return print(results.map(json).join('\n'));
  const count = (result: FileResult['result']): number =>
    results.filter((one) => one.result === result).length;
  const rows = results
    .toSorted((one, other) => Number(one.result === 'failed') - Number(other.result === 'failed'))
    .map((one) => [escapeControls(one.name), RESULT_LABELS[one.result], detailsOf(one)]);
  print(
    table(['File', 'Result', 'Details'], rows),
    '',
    `${count('imported')} imported, ${count('already_there')} already there, ${count('failed')} failed.`,
  );
  const returned = results.flatMap(({ differences = [] }) => differences);
  if (returned.length === 0) return;
  print(
    '',
    'Cycles of ours that came back:',
    ...returned.flatMap((difference) => differenceLines(difference, options.merge === true)),
  );
  if (!options.merge && returned.some(({ signOffs }) => signOffs.length > 0))
    print('', 'Nothing was changed in them. Run this again with --merge to submit those sign-offs.');
}

async function showDryRun(
  api: ApiClient,
  inputs: readonly Input[],
  { encoding, json: asJson }: ImportOptions,
): Promise<void> {
  for (const input of inputs) {
    const found = await dryRun(api, input, encoding, configuredLimits());
    if (found.error !== undefined) process.exitCode = EXIT.failed;
    print(...(asJson ? [json(found)] : dryRunLines(found)));
  }
}

async function withDifferences(
  api: ApiClient,
  results: readonly FileResult[],
  merge = false,
): Promise<(FileResult & { differences?: readonly Difference[] })[]> {
  const all = [];
  for (const result of results) {
    const route = `/v1/imports/${result.importId}`;
    const found = !result.counts?.returned
      ? undefined
      : await (merge
          ? api.send<Page<Difference>>('POST', `${route}/merge`)
          : api.get<Page<Difference>>(`${route}/difference`));
    all.push({ ...result, differences: found?.items });
  }
  return all;
}

function detailsOf({ error, counts, warnings }: FileResult): string {
  if (error)
    return escapeControls(`${error.line === undefined ? '' : `line ${error.line}: `}${error.message}`);
  const { cycles = 0, approvals = 0, properties = 0 } = counts ?? {};
  const more = [
    properties > 0 && pluralize(properties, 'property', 'properties'),
    warnings && `${pluralize(warnings, 'warning')} (inspect shows them)`,
  ];
  return [pluralize(cycles, 'cycle'), pluralize(approvals, 'approval'), ...more].filter(Boolean).join(', ');
}
