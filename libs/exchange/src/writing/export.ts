import {
  EMPTY_RECORD,
  latest,
  type ApprovalDraft,
  type Cycle,
  type CycleDraft,
  type PropertyDraft,
  type Time,
} from '#domain';
import { approverKeys, factsOfApproval, factsOfCycle, factsOfProperty } from '../embedded-metadata/flatten.js';
import { noteText, patchesBetween, type Note, type Patches } from '../embedded-metadata/metadata.js';
import { recognise } from '../embedded-metadata/restore.js';
import { asHierarchy } from '../pdm/hierarchy.js';
import { PdmWriter } from '../pdm/write.js';
import { PlcsWriter } from '../plcs/write.js';
import { XmlWriter } from '../xml/write.js';
import type { Format, FormatWriter, PdmForm } from './format-writer.js';
import { readBack } from './read-back.js';

const WRITERS: Record<Format, new (timeStamp: Time) => FormatWriter> = {
  pdm: PdmWriter,
  plcs: PlcsWriter,
  xml: XmlWriter,
};
const VALUES_IN_PIECE = 1_000;
/** Every file carries these, and no other system needs them. */
const IDENTITY = ['approver.id', 'cycle.title'];

export interface ExportOptions {
  readonly format: Format;
  readonly form?: PdmForm;
  /** For the header. It must come from the state, so that the same state gives the same bytes. */
  readonly timeStamp: Time;
}

/** What a format could not hold, by field name. */
export interface Losses {
  /** Only in Countersign's notes, which other systems do not read. */
  readonly onlyInNotes: readonly string[];
  readonly leftOut: readonly string[];
}

export function lastChangeOf(cycles: readonly Cycle[]): Time {
  const time = latest(
    cycles.flatMap(({ createdAt, approvals }) => [
      createdAt,
      latest(approvals.map(({ statusAt }) => statusAt)),
    ]),
  );
  return new Date(time ?? 0).toISOString().replace(/\.\d+Z$/, 'Z');
}

/** One file, written a cycle or a property at a time. Each method gives the text to add. */
export class Export {
  private readonly writer: FormatWriter;
  private readonly onlyInNotes = new Set<string>();
  private readonly leftOut = new Set<string>();

  constructor(private readonly options: ExportOptions) {
    this.writer = new WRITERS[options.format](options.timeStamp);
  }

  get losses(): Losses {
    return {
      onlyInNotes: [...this.onlyInNotes].filter((name) => !IDENTITY.includes(name)).sort(),
      leftOut: [...this.leftOut].sort(),
    };
  }

  /** `origin` is given where a file is converted, to keep the ids that it came with. */
  async cycle(
    cycle: Cycle,
    origin = cycle.createdAt === null ? undefined : { cycleId: cycle.id, started: cycle.createdAt },
  ): Promise<string> {
    for (const name of neverWritten(cycle)) this.leftOut.add(name);
    const meant = portable(cycle);
    const { cycle: laidOut, signOffOf } =
      this.options.form === 'hierarchy'
        ? asHierarchy(meant)
        : { cycle: meant, signOffOf: new Map<string, string>() };
    const write = (writer: FormatWriter, patches: ReadonlyMap<string, Patches | undefined>): void =>
      writer.cycle(laidOut, ({ id }) => {
        const whose: Note = signOffOf.has(id)
          ? { signOffOf: signOffOf.get(id) }
          : { approval: id, patches: patches.get(id) };
        return noteText({ cycle: origin?.cycleId ?? cycle.id, started: origin?.started, ...whose });
      });

    const { cycles } = await this.tryOut((trial) => write(trial, new Map()));
    const read = recognise(cycles, 'file', () => undefined)[0]?.draft;
    const patches = meant.approvals.map((approval, at): [string, Patches | undefined] => {
      const found = read?.approvals[at];
      if (!read || found?.id !== approval.id || found.approvers?.length !== approval.approvers?.length)
        throw new TypeError(`'${approval.id}' cannot be read back`);
      const keys = approverKeys(found.approvers);
      const [foundFacts, meantFacts] =
        at === 0 ? [factsOfCycle({ ...read, title: undefined }), factsOfCycle(meant)] : [];
      return [
        approval.id,
        this.noted(
          patchesBetween(
            { ...factsOfApproval(found, keys), ...foundFacts },
            { ...factsOfApproval(approval, keys), ...meantFacts },
          ),
        ),
      ];
    });
    write(this.writer, new Map(patches));
    return this.writer.take();
  }

  async property(whole: PropertyDraft): Promise<string> {
    if (!this.writer.property) this.leftOut.add('properties');
    for (let from = 0; this.writer.property && from < whole.values.length; from += VALUES_IN_PIECE) {
      const piece = { ...whole, values: whole.values.slice(from, from + VALUES_IN_PIECE) };
      const [read] = (await this.tryOut((trial) => trial.property?.(piece, undefined))).properties;
      if (read?.values.length !== piece.values.length)
        throw new TypeError(`'${whole.property}' cannot be read back`);
      const patches = this.noted(patchesBetween(factsOfProperty(read), factsOfProperty(piece)));
      this.writer.property(piece, patches && noteText({ patches }));
    }
    return this.writer.take();
  }

  finish(): string {
    return this.writer.finish();
  }

  private tryOut(write: (trial: FormatWriter) => void): ReturnType<typeof readBack> {
    const trial = new WRITERS[this.options.format](this.options.timeStamp);
    write(trial);
    return readBack(trial.finish());
  }

  private noted(patches: Patches | undefined): Patches | undefined {
    for (const path of Object.keys(patches ?? {}))
      this.onlyInNotes.add(path.replace(/^(approver|value)\.[\da-f]+/, '$1'));
    return patches;
  }
}

/** The cycle as a file can state it. */
function portable({
  id,
  title,
  separationOfDuties,
  reauthenticate,
  approvals,
  relationships,
}: Cycle): CycleDraft {
  const drafts = approvals.map(
    ({
      id,
      kind,
      purpose,
      items,
      quorum,
      dueAt,
      chase,
      record,
      concession,
      approvers,
      status,
      statusAt,
      round,
    }): ApprovalDraft => ({
      id,
      kind,
      purpose,
      items,
      quorum,
      dueAt,
      chase,
      record: record ?? EMPTY_RECORD,
      concession: concession?.terms,
      approvers: approvers.map(({ party, role, signature }) => ({ party, role, signature })),
      stated: { status, statusAt, round, source: { ref: id } },
    }),
  );
  return { id, title, separationOfDuties, reauthenticate, approvals: drafts, relationships };
}

function neverWritten({ restricted, approvals, createdAt }: Cycle): string[] {
  const any = {
    'cycle.history': createdAt !== null,
    'cycle.restricted': restricted,
    'approval.statusText': approvals.some(({ source }) => source?.statusText !== undefined),
    'approver.signedBy': approvals.some(({ approvers }) => approvers.some(({ signature }) => signature?.by)),
    'concession.evaluations': approvals.some(({ concession }) => concession?.evaluations.some(Boolean)),
    'concession.used': approvals.some(({ concession }) => concession?.used),
  };
  return Object.entries(any).flatMap(([name, there]) => (there ? [name] : []));
}
