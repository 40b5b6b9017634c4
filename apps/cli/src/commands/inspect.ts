import { setFlagsFromString } from 'node:v8';
import { readReport, type Report } from '#exchange';
import { EXIT } from '../cli-error.js';
import { checkEncoding, configuredLimits, openInputs } from '../files.js';
import { cycleTree } from '../output/cycle-tree.js';
import { findingLine } from '../output/finding-line.js';
import { propertyTable } from '../output/property-table.js';
import {
  byteSize,
  pluralize,
  json,
  colorize,
  escapeControls,
  print,
  printToStderr,
  write,
} from '../output/terminal.js';

export interface InspectOptions {
  json?: boolean;
  strict?: boolean;
  encoding?: string;
}

export async function inspect(paths: readonly string[], options: InspectOptions): Promise<void> {
  // Limits inlining. A run takes about a second, and V8 would still be compiling large functions when it ends.
  setFlagsFromString('--max-inlined-bytecode-size=60');
  const { encoding, strict } = options;
  checkEncoding(encoding);
  const limits = configuredLimits();
  for (const path of paths) {
    const { inputs, passedOver } = await openInputs(path, limits);
    for (const name of passedOver)
      printToStderr(`${escapeControls(name)}: passed over, since it is not named like an exchange file`);
    for (const input of inputs) {
      // Each cycle is rendered as it is read, since the text takes far less memory than the objects.
      const report = await readReport(input, { encoding, limits }, options.json ? json : cycleTree);
      if (report.findings.some(({ severity }) => strict || severity === 'error'))
        process.exitCode = EXIT.failed;
      if (options.json) await writeJson(report);
      else printReport(report);
    }
  }
}

/** Writes the report one cycle at a time, since the report of a large file does not fit in one string. */
async function writeJson({ file, cycles, properties, findings }: Report<string>): Promise<void> {
  let pending = `{"file":${json(file)},"cycles":[`;
  for (const [at, cycle] of cycles.entries()) {
    pending += `${at > 0 ? ',' : ''}${cycle}`;
    if (pending.length < 1 << 20) continue;
    await write(pending);
    pending = '';
  }
  await write(`${pending}],"properties":${json(properties)},"findings":${json(findings)}}\n`);
}

function printReport({ file, cycles, properties, findings }: Report<string>): void {
  const facts = [
    ...file.schemas,
    file.originatingSystem?.trim(),
    byteSize(file.bytes),
    pluralize(file.instances, 'instance'),
  ];
  print(
    `${colorize('bold', escapeControls(file.name))}  ${colorize('dim', escapeControls(facts.filter(Boolean).join(', ')))}`,
  );
  for (const cycle of cycles) print('', cycle);
  if (properties.length > 0) print('', propertyTable(properties));
  if (cycles.length === 0 && !findings.some(({ severity }) => severity === 'error'))
    print('It holds no approvals.');
  if (findings.length > 0) print('', ...findings.map((finding) => findingLine(file.name, finding)));
}
