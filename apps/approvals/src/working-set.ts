import {
  approvalIn,
  decide,
  findAddressed,
  refused,
  type ApprovalRef,
  type Command,
  type Cycle,
  type CycleLimits,
  type Outcome,
  type Time,
} from '#domain';
import { NO_HISTORY, seal, type CycleChange, type Sealed, type StoredCycle } from '#storage';
import type { Request } from './request.js';

/** Commands that leave a cycle's items, parties and structure as they are. */
const KEEPS_SHAPE: readonly Command['type'][] = ['sign-off', 'withdraw', 'reopen', 'recompute'];

/** The cycles of one batch, in memory. Each request is decided on what the ones before it left. */
export class WorkingSet {
  readonly entries: Sealed<Command>[] = [];
  private readonly changed = new Map<string, CycleChange>();

  constructor(
    private readonly loaded: ReadonlyMap<string, StoredCycle>,
    private readonly limits: CycleLimits,
    private readonly now: Time,
  ) {}

  get changes(): CycleChange[] {
    return [...this.changed.values()];
  }

  apply(request: Request): void {
    const { key, outcome } = this.judge(request);
    const current = this.current(key);
    const cycle = outcome.accepted ? outcome.cycle : current?.cycle;
    const { actor, causationId, fingerprint } = request;
    const { command, events } = outcome;
    const refusal = outcome.accepted ? undefined : outcome.refusal;
    const entry = {
      at: this.now,
      actor,
      causationId,
      version: cycle?.version ?? 0,
      command,
      refusal,
      events,
      fingerprint,
    };
    const sealed = seal(request.entryId, key, cycle ? (current?.head ?? NO_HISTORY) : null, entry);
    this.entries.push(command.type === 'create' ? { ...sealed, importId: command.importId } : sealed);
    if (!cycle) return;
    const reshaped =
      this.changed.get(key)?.reshaped === true || (outcome.accepted && !KEEPS_SHAPE.includes(command.type));
    const head = { sequence: sealed.sequence, hash: sealed.hash };
    this.changed.set(key, { before: this.loaded.get(key), after: { cycle, head }, reshaped });
  }

  /** `key` is the cycle's id; it is empty for a sign-off whose item picks out no one approval. */
  private judge({ target, command, actor }: Request): { key: string; outcome: Outcome } {
    const circumstances = {
      actor,
      now: this.now,
      limits: this.limits,
      findApproval: (ref: ApprovalRef) => this.approval(ref),
    };
    const decideOn = (key: string, asked: Command): { key: string; outcome: Outcome } => ({
      key,
      outcome: decide(this.current(key)?.cycle ?? null, asked, circumstances),
    });
    if (typeof target === 'string' || command.type !== 'sign-off')
      return decideOn(typeof target === 'string' ? target : '', command);
    const found = findAddressed(this.cycles(), target);
    return 'code' in found
      ? { key: '', outcome: refused(command, found) }
      : decideOn(found.cycleId, { ...command, approvalId: found.approvalId });
  }

  private current(id: string): StoredCycle | undefined {
    return this.changed.get(id)?.after ?? this.loaded.get(id);
  }

  private cycles(): Cycle[] {
    return [...this.loaded.keys()].flatMap((id) => this.current(id)?.cycle ?? []);
  }

  private approval({ cycleId, approvalId }: ApprovalRef): ReturnType<typeof approvalIn> {
    const cycle = this.current(cycleId)?.cycle;
    return cycle && approvalIn(cycle, approvalId);
  }
}
