import { documentBytes, NO_HISTORY } from '#database';
import { refused, type Command, type Cycle, type Outcome } from '#domain';
import { cycleDoc } from '#queries';

const MiB = 2 ** 20;
/** The size past which a cycle takes no more approvals or uses. The rest is kept for rejections and withdrawals. */
const APPROVING_BYTES = 14 * MiB;
/** The size past which a cycle cannot grow at all. MongoDB stores at most 16 MiB. */
const MAX_BYTES = 15.5 * MiB;
/** A generous bound on what a sign-off or a use adds to its cycle, with a comment of the greatest length. */
const GROWTH_BYTES = 64 * 1024;
/** A cycle below this version is not measured: it is created with at most 8 MiB, and has added at most 4 MiB. */
const FIRST_MEASURED_VERSION = 64;

/** Refuses the commands of one batch that would make a cycle outgrow its document. */
export class CycleSizeGuard {
  private readonly sizes = new WeakMap<Cycle, number>();
  /** An upper bound on the size of each accepted state, so that most need no measuring. */
  private readonly bounds = new WeakMap<Cycle, number>();

  check(before: Cycle | null, outcome: Outcome): Outcome {
    // A review is never refused, since it would stay due and be sent again.
    if (
      !before ||
      before.version < FIRST_MEASURED_VERSION ||
      !outcome.accepted ||
      outcome.command.type === 'review'
    )
      return outcome;
    const { command, cycle } = outcome;
    const limit = isApproving(command) ? APPROVING_BYTES : MAX_BYTES;
    const estimable = command.type === 'sign-off' || command.type === 'use';
    const bound = (this.bounds.get(before) ?? this.sizeOf(before)) + GROWTH_BYTES;
    if (estimable && bound <= limit) {
      this.bounds.set(cycle, bound);
      return outcome;
    }
    // Measuring a full cycle is slow, so a command that can only add to it is refused on the size before it.
    const size = estimable ? this.sizeOf(before) + GROWTH_BYTES : this.sizeOf(cycle);
    if (size <= limit || size <= this.sizeOf(before)) {
      this.bounds.set(cycle, size);
      return outcome;
    }
    const message = `the cycle is full: it would take more than ${limit / MiB} MiB. Start a new cycle for the rest`;
    return refused(command, { code: 'limit_exceeded', message });
  }

  private sizeOf(cycle: Cycle): number {
    const size = this.sizes.get(cycle) ?? documentBytes(cycleDoc({ cycle, head: NO_HISTORY }));
    this.sizes.set(cycle, size);
    return size;
  }
}

function isApproving(command: Command): boolean {
  return command.type === 'use' || (command.type === 'sign-off' && command.decision !== 'reject');
}
