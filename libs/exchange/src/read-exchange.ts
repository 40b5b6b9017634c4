import {
  exceededLimit,
  findingsOn,
  previewOf,
  type Classes,
  type Cycle,
  type PropertyDraft,
  type CycleDraft,
  type Finding,
} from '#domain';
import { KeywordSet, openText, Part21File, pastLimit, ReadError, type Text } from '#part21';
import { Findings } from './findings.js';
import type { Input } from './inputs.js';
import type { Limits } from './limits.js';
import { readPdm } from './pdm/read.js';
import { PDM } from './pdm/schema.js';
import type { Reading } from './reading.js';
import { namesIn } from './step/entities.js';

const KEYWORDS = new KeywordSet(namesIn(Object.values(PDM)));

export interface FileSummary {
  readonly name: string;
  readonly bytes: number;
  readonly schemas: readonly string[];
  readonly originatingSystem: string | null;
  readonly instances: number;
}

export interface ReadOptions {
  /** Starts the ids of the file's cycles. */
  readonly key: string;
  readonly encoding?: string;
  readonly limits: Limits;
  /** The reference data to read the file by. Left out, the built-in classes. */
  readonly classes?: Classes;
}

/** Takes what a file holds as it is read. If the read then fails, all of it is to be thrown away. */
export interface Sink {
  cycle(draft: CycleDraft, preview: Cycle): void;
  property(draft: PropertyDraft): void;
}

export interface ReadResult {
  /** False if the file could not be read whole. An error among the findings then says why. */
  readonly whole: boolean;
  readonly file: FileSummary;
  readonly findings: readonly Finding[];
}

export async function readExchange(input: Input, options: ReadOptions, sink: Sink): Promise<ReadResult> {
  const { key, encoding, limits } = options;
  const findings = new Findings(limits.findings);
  const reading: Reading = {
    key,
    limits,
    warn: (warning) => findings.add({ ...warning, severity: 'warning' }),
  };
  const file = new Part21File({ keywords: KEYWORDS, limits, warn: reading.warn });
  const open = (): Promise<Text> => openText(input.content, encoding, limits);
  let whole = true;
  try {
    await file.scan(await open());
    for await (const draft of readPdm(file, open, reading)) {
      const preview = previewOf(draft);
      checkLimits(preview, limits);
      for (const finding of findingsOn(preview)) findings.add(finding);
      sink.cycle(draft, preview);
    }
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    whole = false;
    findings.add({ code: error.code, severity: 'error', message: error.message, ...error.place });
  }
  const summary = { name: input.name, bytes: input.bytes, ...file.header(), instances: file.instances };
  return { whole, file: summary, findings: findings.list() };
}

function checkLimits(cycle: Cycle, limits: Limits): void {
  const exceeded = exceededLimit(cycle, limits);
  const source = cycle.approvals[0]?.source;
  if (exceeded)
    throw pastLimit(
      limits,
      exceeded.name,
      `the cycle of ${source?.ref} has ${exceeded.found} or more`,
      source,
    );
}
