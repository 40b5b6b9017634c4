import {
  decisionImpliedBy,
  EMPTY_METADATA,
  latest,
  type ApprovalDraft,
  type Cycle,
  type CycleDraft,
  type Decision,
  type ExportedRefusal,
  type PropertyDraft,
  type Time,
} from '#domain';
import {
  approverKeys,
  flattenApproval,
  flattenCycle,
  flattenProperty,
} from '../embedded-metadata/flatten.js';
import {
  createPatches,
  serializeMetadata,
  type EmbeddedMetadata,
  type Patches,
} from '../embedded-metadata/metadata.js';
import { identifyCycles } from '../embedded-metadata/restore.js';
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
const MAX_VALUES_PER_ASSIGNMENT = 1_000;
/** Fields that are not reported as losses: every export has them in its metadata, and no other system needs them. */
const UNREPORTED_FIELDS = ['approver.id', 'cycle.title'];

export interface ExportOptions {
  readonly format: Format;
  readonly form?: PdmForm;
  /** The header's time stamp. Derive it from the exported data, so that the same data gives the same bytes. */
  readonly timeStamp: Time;
}

/** The names of the fields that a format could not hold. */
export interface Losses {
  /** Fields written only to the embedded metadata, which other systems do not read. */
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

/** Writes one file, a cycle or a property at a time. Each method returns the text to append. */
export class Export {
  private readonly writer: FormatWriter;
  private readonly onlyInNotes = new Set<string>();
  private readonly leftOut = new Set<string>();

  constructor(private readonly options: ExportOptions) {
    this.writer = new WRITERS[options.format](options.timeStamp);
  }

  get losses(): Losses {
    return {
      onlyInNotes: [...this.onlyInNotes].filter((name) => !UNREPORTED_FIELDS.includes(name)).sort(),
      leftOut: [...this.leftOut].sort(),
    };
  }

  /** Writes a cycle. Pass `origin` when converting a file, to keep the cycle id and start time that the file came with. */
  async cycle(
    cycle: Cycle,
    origin: CycleDraft['origin'] = cycle.createdAt === null
      ? undefined
      : { cycleId: cycle.id, started: cycle.createdAt, refusals: refusalsIn(cycle) },
  ): Promise<string> {
    for (const name of omittedFields(cycle)) this.leftOut.add(name);
    const intended = toDraft(cycle);
    const { cycle: laidOut, signOffOf } =
      this.options.form === 'hierarchy'
        ? asHierarchy(intended)
        : { cycle: intended, signOffOf: new Map<string, string>() };
    const refusals = new Map(origin?.refusals?.map(({ approvalId, ...refusal }) => [approvalId, refusal]));
    const shown = { ...laidOut, approvals: laidOut.approvals.map(withoutMisleadingDates) };
    const write = (writer: FormatWriter, patches: ReadonlyMap<string, Patches | undefined>): void =>
      writer.cycle(shown, ({ id }) => {
        const identity: EmbeddedMetadata = signOffOf.has(id)
          ? { signOffOf: signOffOf.get(id) }
          : { approval: id, patches: patches.get(id), refusal: refusals.get(id) };
        return serializeMetadata({
          cycle: origin?.cycleId ?? cycle.id,
          started: origin?.started,
          ...identity,
        });
      });

    const { cycles } = await this.writeAndReadBack((trial) => write(trial, new Map()));
    const read = identifyCycles(cycles, 'file', () => undefined)[0]?.draft;
    const patches = intended.approvals.map((approval, at): [string, Patches | undefined] => {
      const found = read?.approvals[at];
      if (!read || found?.id !== approval.id || found.approvers?.length !== approval.approvers?.length)
        throw new TypeError(`'${approval.id}' cannot be read back`);
      const keys = approverKeys(found.approvers);
      const [foundFields, intendedFields] =
        at === 0 ? [flattenCycle({ ...read, title: undefined }), flattenCycle(intended)] : [];
      return [
        approval.id,
        this.trackPatches(
          createPatches(
            { ...flattenApproval(found, keys), ...foundFields },
            { ...flattenApproval(approval, keys), ...intendedFields },
          ),
        ),
      ];
    });
    write(this.writer, new Map(patches));
    return this.writer.take();
  }

  async property(draft: PropertyDraft): Promise<string> {
    if (!this.writer.property) this.leftOut.add('properties');
    for (
      let from = 0;
      this.writer.property && from < draft.values.length;
      from += MAX_VALUES_PER_ASSIGNMENT
    ) {
      const piece = { ...draft, values: draft.values.slice(from, from + MAX_VALUES_PER_ASSIGNMENT) };
      const [read] = (await this.writeAndReadBack((trial) => trial.property?.(piece, undefined))).properties;
      if (read?.values.length !== piece.values.length)
        throw new TypeError(`'${draft.property}' cannot be read back`);
      const patches = this.trackPatches(createPatches(flattenProperty(read), flattenProperty(piece)));
      this.writer.property(piece, patches && serializeMetadata({ patches }));
    }
    return this.writer.take();
  }

  finish(): string {
    return this.writer.finish();
  }

  private writeAndReadBack(write: (trial: FormatWriter) => void): ReturnType<typeof readBack> {
    const trial = new WRITERS[this.options.format](this.options.timeStamp);
    write(trial);
    return readBack(trial.finish());
  }

  private trackPatches(patches: Patches | undefined): Patches | undefined {
    for (const path of Object.keys(patches ?? {}))
      this.onlyInNotes.add(path.replace(/^(approver|value)\.[\da-f]+/, '$1'));
    return patches;
  }
}

function refusalsIn({ approvals }: Cycle): ExportedRefusal[] {
  return approvals.flatMap(({ id, status, approvers }) => {
    const rejectedBy = approvers
      .filter(({ signature }) => signature?.decision === 'reject')
      .map(({ party }) => party.id);
    return rejectedBy.length > 0 || status === 'rejected' || status === 'withdrawn'
      ? [{ approvalId: id, status, rejectedBy }]
      : [];
  });
}

/**
 * Leaves out each signature that a reader would take for another decision, such as a rejection on an approval that
 * reached its quorum. The standards give a signature only a date, so the decision goes into the embedded metadata.
 */
function withoutMisleadingDates(approval: ApprovalDraft): ApprovalDraft {
  const implied = decisionImpliedBy(approval.stated?.status ?? 'not_yet_approved');
  const isRead = (decision: Decision): boolean =>
    decision === implied || (decision === 'approve' && implied === 'approve_with_concession');
  const approvers = approval.approvers?.map((one) =>
    !one.signature || isRead(one.signature.decision) ? one : { ...one, signature: null },
  );
  return { ...approval, approvers };
}

/** Converts a stored cycle to a draft, with only the fields that a file can hold. */
function toDraft({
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
      record: record ?? EMPTY_METADATA,
      concession: concession?.terms,
      approvers: approvers.map(({ party, role, signature }) => ({ party, role, signature })),
      stated: { status, statusAt, round, source: { ref: id } },
    }),
  );
  return { id, title, separationOfDuties, reauthenticate, approvals: drafts, relationships };
}

function omittedFields({ restricted, approvals, createdAt }: Cycle): string[] {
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
