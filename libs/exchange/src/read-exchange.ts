import {
  ReferenceData,
  exceededLimit,
  findingsOn,
  previewOf,
  propertyId,
  type Cycle,
  type PropertyDraft,
  type CycleDraft,
  type Finding,
} from '#domain';
import { limitError, ReadError } from '#part21';
import { tooManyItemsError } from './split-into-cycles.js';
import { dropAmbiguousSignatures } from './ambiguous-signatures.js';
import { Findings } from './findings.js';
import { FormatReader } from './format-reader.js';
import type { Input } from './inputs.js';
import type { Limits } from './limits.js';
import { append } from './append.js';
import type { FileCycle, ReadContext } from './read-context.js';

export interface FileSummary {
  readonly name: string;
  readonly bytes: number;
  readonly schemas: readonly string[];
  readonly originatingSystem: string | null;
  readonly instances: number;
}

export interface ReadOptions {
  /** The prefix of the ids of the file's cycles. */
  readonly key: string;
  readonly encoding?: string;
  readonly limits: Limits;
  /** The reference data that gives classes their meaning. Defaults to the built-in classes. */
  readonly classes?: ReferenceData;
  /** Set this to read the file as CSV, which is never detected from its content. */
  readonly csv?: ReadContext['csv'];
}

/** Receives cycles and properties as they are read. If the result is not `complete`, discard them all. */
export interface Sink {
  cycle(draft: CycleDraft, preview: Cycle): void;
  property(draft: PropertyDraft): void;
}

export interface ReadResult {
  /** False if reading stopped at an error, which is then among the findings. */
  readonly complete: boolean;
  readonly file: FileSummary;
  readonly findings: readonly Finding[];
}

export async function readExchange(input: Input, options: ReadOptions, sink: Sink): Promise<ReadResult> {
  const { key, encoding, limits, csv, classes = new ReferenceData() } = options;
  const findings = new Findings(limits.findings);
  const context: ReadContext = {
    key,
    limits,
    classes,
    csv,
    warn: (warning) => findings.add({ ...warning, severity: 'warning' }),
  };
  const reader = new FormatReader(input.content, encoding, context);
  const emitCycle = (given: CycleDraft): void => {
    const draft = dropAmbiguousSignatures(given, context.warn);
    const preview = previewOf(draft);
    checkLimits(preview, limits);
    for (const finding of findingsOn(preview)) findings.add(finding);
    sink.cycle(draft, preview);
  };
  let complete = true;
  try {
    const exported: FileCycle[] = [];
    const properties = new Map<string, PropertyDraft[]>();
    for await (const found of reader.read()) {
      if ('approvals' in found) {
        if (found.approvals.some(({ metadata }) => metadata !== undefined)) exported.push(found);
        else emitCycle(found);
      } else {
        const piece =
          found.metadata === undefined ? found : (await loadMetadataReader()).restoreProperty(found);
        append(properties, propertyId(piece.subject, piece.property), piece);
      }
    }
    if (exported.length > 0) {
      const { identifyCycles, restoreCycle } = await loadMetadataReader();
      for (const identified of identifyCycles(exported, key, context.warn)) {
        checkItems(identified.draft, limits);
        emitCycle(restoreCycle(identified));
      }
    }
    for (const pieces of properties.values()) {
      const [first] = pieces;
      if (!first) continue;
      const values = pieces.flatMap((piece) => piece.values);
      sink.property({ subject: first.subject, property: first.property, values });
    }
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    complete = false;
    findings.add({ code: error.code, severity: 'error', message: error.message, ...error.place });
  }
  const summary = { name: input.name, bytes: input.bytes, ...reader.summary() };
  return { complete, file: summary, findings: findings.list() };
}

/** Loads the reader of embedded metadata on demand. It needs zod, and most files have no such metadata. */
function loadMetadataReader(): Promise<typeof import('./embedded-metadata/restore.js')> {
  return import('./embedded-metadata/restore.js');
}

/**
 * Checks the item limit for a cycle with embedded metadata. Its approvals may share one list of items while they are
 * read, but each gets its own copy when the metadata is applied.
 */
function checkItems({ approvals }: CycleDraft, limits: Limits): void {
  if (approvals.reduce((sum, { items = [] }) => sum + items.length, 0) <= limits.cycleItems) return;
  const source = approvals[0]?.stated?.source;
  throw tooManyItemsError(limits, source?.ref, source);
}

function checkLimits(cycle: Cycle, limits: Limits): void {
  const exceeded = exceededLimit(cycle, limits);
  const source = cycle.approvals[0]?.source;
  if (exceeded)
    throw limitError(
      limits,
      exceeded.name,
      `the cycle of ${source?.ref} has ${exceeded.found} or more`,
      source,
    );
}
