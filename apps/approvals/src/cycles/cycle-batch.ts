import { chainEntry, NO_HISTORY, type HistoryEntry } from '#database';
import {
  decide,
  itemsNamedIn,
  refused,
  selectApproval,
  similarityKey,
  watchedPropertyIds,
  withDependencies,
  type Command,
  type Cycle,
  type CycleLimits,
  type DecisionContext,
  type Outcome,
  type PurposeWords,
  type Reading,
  type Time,
} from '#domain';
import type { StoredCycle } from '#queries';
import type { CycleCommandEnvelope } from './cycle-command-envelope.js';
import { CycleSizeGuard } from './cycle-size-guard.js';
import type { CycleChange } from './cycle.repository.js';

/** Commands that leave a cycle's items, parties and structure as they are. */
const KEEPS_SHAPE: readonly Command['type'][] = [
  'sign-off',
  'withdraw',
  'reopen',
  'recompute',
  'evaluate',
  'use',
  'review',
];

export interface Loaded {
  readonly cycles: ReadonlyMap<string, StoredCycle>;
  readonly readings: readonly Reading[];
  /** The users who sign for each party whose decision another system passes on. */
  readonly signers: ReadonlyMap<string, readonly { id: string; active: boolean }[]>;
  readonly limits: CycleLimits;
  readonly purposes: PurposeWords;
  readonly now: Time;
}

/** The cycles of one batch, in memory. Each command is decided on the state that the earlier commands left. */
export class CycleBatch {
  readonly entries: HistoryEntry<Command>[] = [];
  private readonly changed = new Map<string, CycleChange>();
  private cycleIdsByItem: ReadonlyMap<string, ReadonlySet<string>> | undefined;
  private readonly sizeGuard = new CycleSizeGuard();

  constructor(private readonly loaded: Loaded) {}

  get changes(): CycleChange[] {
    return [...this.changed.values()];
  }

  apply(envelope: CycleCommandEnvelope): void {
    const { key, outcome } = this.decideCommand(envelope);
    const current = this.current(key);
    // A review that changes nothing gets no history entry, unless it moves the time of the next review.
    if (
      envelope.command.type === 'review' &&
      (!outcome.accepted ||
        (outcome.events.length === 0 && outcome.cycle.reviewAt === current?.cycle.reviewAt))
    )
      return;
    const cycle = outcome.accepted ? outcome.cycle : current?.cycle;
    const { actor, causationId, fingerprint } = envelope;
    const { command, events } = outcome;
    const refusal = outcome.accepted ? undefined : outcome.refusal;
    const entry = {
      at: this.loaded.now,
      actor,
      causationId,
      version: cycle?.version ?? 0,
      command,
      refusal,
      events,
      fingerprint,
    };
    const historyEntry = chainEntry(
      envelope.entryId,
      key,
      cycle ? (current?.head ?? NO_HISTORY) : null,
      entry,
    );
    this.entries.push(
      command.type === 'create' ? { ...historyEntry, importId: command.importId } : historyEntry,
    );
    if (!cycle) return;
    const citesConcession = command.type === 'sign-off' && command.concession !== undefined;
    const reshaped =
      this.changed.get(key)?.reshaped === true ||
      (outcome.accepted && (citesConcession || !KEEPS_SHAPE.includes(command.type)));
    const head = { sequence: historyEntry.sequence, hash: historyEntry.hash };
    this.changed.set(key, { before: this.loaded.cycles.get(key), after: { cycle, head }, reshaped });
  }

  /**
   * Finds the command's cycle and calls `decide`. `key` is the cycle's id, or empty if the item selects no
   * single approval.
   */
  private decideCommand({ target, command, actor }: CycleCommandEnvelope): { key: string; outcome: Outcome } {
    const { now, limits, purposes, signers } = this.loaded;
    const context: DecisionContext = {
      actor,
      now,
      limits,
      purposes,
      findCycle: (id) => this.current(id)?.cycle,
      findByItems: (ids) => this.cyclesNaming(ids),
      findUsers: (party) => signers.get(party) ?? [],
    };
    const decideOn = (key: string, resolved: Command): { key: string; outcome: Outcome } => {
      const cycle = this.current(key)?.cycle ?? null;
      const outcome = decide(cycle, cycle ? this.withReadings(resolved, cycle) : resolved, context);
      return { key, outcome: this.sizeGuard.check(cycle, outcome) };
    };
    if (typeof target === 'string') return decideOn(target, command);
    const [approver = ''] = command.type === 'sign-off' ? command.parties : [];
    const found = selectApproval(this.cyclesNaming([target.item.id]), target, approver);
    if ('code' in found) return { key: '', outcome: refused(command, found) };
    return decideOn(
      found.cycleId,
      command.type === 'sign-off' ? { ...command, approvalId: found.approvalId } : command,
    );
  }

  /** Copies the latest measurements into the command, so that the history holds everything the decision used. */
  private withReadings(command: Command, cycle: Cycle): Command {
    if (command.type !== 'use' && command.type !== 'review') return command;
    const relevant =
      command.type === 'use' ? withDependencies(cycle, (id) => this.current(id)?.cycle) : [cycle];
    const others = watchedPropertyIds(relevant).filter(
      (id) => !command.readings.some(({ propertyId }) => propertyId === id),
    );
    return {
      ...command,
      readings: [
        ...command.readings,
        ...this.loaded.readings.filter(({ propertyId }) => others.includes(propertyId)),
      ],
    };
  }

  private current(id: string): StoredCycle | undefined {
    return this.changed.get(id)?.after ?? this.loaded.cycles.get(id);
  }

  /** The loaded cycles that name any of these items, in any letter case. */
  private cyclesNaming(itemIds: readonly string[]): Cycle[] {
    this.cycleIdsByItem ??= indexByItem(this.loaded.cycles);
    const ids = new Set(itemIds.flatMap((id) => [...(this.cycleIdsByItem?.get(similarityKey(id)) ?? [])]));
    return [...ids].flatMap((id) => this.current(id)?.cycle ?? []);
  }
}

function indexByItem(cycles: ReadonlyMap<string, StoredCycle>): Map<string, Set<string>> {
  const index = new Map<string, Set<string>>();
  for (const { cycle } of cycles.values())
    for (const key of itemsNamedIn(cycle).map(({ id }) => similarityKey(id)))
      index.set(key, (index.get(key) ?? new Set<string>()).add(cycle.id));
  return index;
}
