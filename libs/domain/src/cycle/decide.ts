import { holdPlacedEvent } from '../hold/hold.js';
import { refuse, type Refusal } from '../refusal.js';
import { otherGaps } from '../shipping/concessions/validity.js';
import { newImpliedHolds } from '../shipping/holds/implied-holds.js';
import type { Time } from '../time.js';
import { checkSelfClearing } from './changes/check-self-clearing.js';
import { checkSignedScope } from './changes/signed-scope.js';
import {
  actsAsQuality,
  type Accept,
  type Actor,
  type Cancel,
  type Command,
  type CreateCycle,
  type Reassign,
  type RemoveApprover,
} from './commands.js';
import { checkConcessionCommand } from './concession/check-concession-command.js';
import type { Review } from './concession/commands.js';
import { withDependencies } from './concession/concession-dependencies.js';
import { withConcessionKinds } from './concession/concession-kind.js';
import { concessionsIn } from './concession/coverage.js';
import { approvalLabel, type Approval, type Cycle, type FindCycle } from './cycle.js';
import { eventsOf, refusalEvent, type CycleEvent } from './events.js';
import { evolve } from './evolve.js';
import { exceededLimit, type CycleLimits } from './limits.js';
import type { PurposeWords } from './purpose.js';
import { checkSignOff } from './signing/sign-off.js';
import { checkStructure, loopRefusal } from './structure/check-structure.js';
import { approvalAt, structureOf } from './structure/structure.js';

/** The inputs of `decide` other than the cycle and the command. */
export interface DecisionContext {
  readonly actor: Actor;
  readonly now: Time;
  readonly limits: CycleLimits;
  readonly findCycle: FindCycle;
  /** Defaults to `DEFAULT_PURPOSE_WORDS`. */
  readonly purposes?: PurposeWords;
  /** Finds the cycles that name these items, which may state an imported concession again. */
  readonly findByItems?: (itemIds: readonly string[]) => Cycle[];
  /** Finds the users who sign for a party, deactivated ones too. */
  readonly findUsers?: (partyId: string) => readonly { readonly id: string; readonly active: boolean }[];
}

export type Outcome =
  | {
      readonly accepted: true;
      readonly command: Command;
      readonly cycle: Cycle;
      readonly events: CycleEvent[];
    }
  | {
      readonly accepted: false;
      readonly command: Command;
      readonly refusal: Refusal;
      readonly events: CycleEvent[];
    };

/**
 * Accepts or refuses a command, and returns the new cycle and the events. Commands from every channel go
 * through it.
 */
export function decide(cycle: Cycle | null, command: Command, context: DecisionContext): Outcome {
  const { actor, now, limits } = context;
  const checked = checkCommand(cycle, withConcessionKinds(command), context);
  if ('code' in checked) return refused(command, checked);
  const current: Command = { ...checked, rules: 2 };
  const tried = evolve(cycle, current, actor, now);
  const refusal =
    checkResult(cycle, tried, current, limits) ??
    (cycle && checkSelfClearing(cycle, tried, current, context));
  if (refusal) return refused(command, refusal);
  const gaps = changedOtherGaps(tried, context);
  const accepted = gaps.length > 0 ? { ...current, otherGaps: gaps } : current;
  const next = accepted === current ? tried : evolve(cycle, accepted, actor, now);
  const holds =
    cycle && ['withdraw', 'cancel', 'reassign', 'remove-approver'].includes(command.type)
      ? newImpliedHolds(cycle, next)
      : [];
  return {
    accepted: true,
    command: accepted,
    cycle: next,
    events: [...eventsOf(cycle, next, accepted, actor, now), ...holds.map(holdPlacedEvent)],
  };
}

/** The gaps from outside each concession, where they differ from the stored ones. */
function changedOtherGaps(
  cycle: Cycle,
  { now, findCycle }: DecisionContext,
): NonNullable<Command['otherGaps']> {
  const concessions = concessionsIn([cycle]);
  const query = { at: now, cycles: concessions.length > 0 ? withDependencies(cycle, findCycle) : [] };
  return concessions.flatMap((entry) => {
    const gaps = otherGaps(entry, query);
    return JSON.stringify(gaps) === JSON.stringify(entry.concession.otherGaps ?? [])
      ? []
      : [{ approvalId: entry.approval.id, gaps }];
  });
}

export function refused(command: Command, refusal: Refusal): Outcome {
  return { accepted: false, command, refusal, events: [refusalEvent(command, refusal)] };
}

export function mayChange(
  cycle: Pick<Cycle, 'requester'>,
  actor: Pick<Actor, 'id' | 'isUser' | 'isAdmin' | 'isQuality'>,
): boolean {
  return actsAsQuality(actor) || (actor.isUser && actor.id === cycle.requester);
}

function checkCommand(cycle: Cycle | null, command: Command, context: DecisionContext): Refusal | Command {
  if (command.type === 'create')
    return cycle ? refuse('cycle_exists', `there is already a cycle '${cycle.id}'`) : command;
  if (!cycle) return refuse('unknown_cycle', 'there is no such cycle');
  if (command.type === 'review') return command;
  if (command.type === 'accept') {
    if (!actsAsQuality(context.actor))
      return refuse('forbidden', "only a quality user may accept a file's cycle");
    return cycle.importId === null
      ? refuse('not_from_file', 'the cycle did not come from a file, so there is nothing to accept')
      : command;
  }
  // Signatures from a file need the right to change the cycle, because whoever applies them vouches for the file.
  const openToAnyActor =
    ['sign-off', 'evaluate', 'use'].includes(command.type) && context.actor.channel !== 'file';
  if (!openToAnyActor && !mayChange(cycle, context.actor)) {
    return refuse('forbidden', "only a quality user or the cycle's requester may change it");
  }
  if (command.type === 'cancel')
    return cycle.approvals.every(({ status }) => status === 'withdrawn')
      ? refuse('already_withdrawn', 'every approval of the cycle is already withdrawn')
      : command;
  return checkChange(cycle, command, context);
}

function checkChange(
  cycle: Cycle,
  command: Exclude<Command, CreateCycle | Review | Cancel | Accept>,
  context: DecisionContext,
): Refusal | Command {
  const { byId, loop } = structureOf(cycle);
  const unknown = (id: string): Refusal => refuse('unknown_approval', `the cycle has no approval '${id}'`);
  if (command.type === 'extend') {
    const added = new Set(command.approvals.map(({ id }) => id));
    const stray = command.approvers.find(({ approvalId }) => !byId.has(approvalId) && !added.has(approvalId));
    return stray ? unknown(stray.approvalId) : command;
  }
  const node = byId.get(command.approvalId);
  if (!node) return unknown(command.approvalId);
  const approval = approvalAt(cycle.approvals, node);
  // Checked before the loop, because withdrawing is how a user retires an imported cycle that has a loop.
  if (command.type === 'withdraw') {
    return approval.status === 'withdrawn'
      ? refuse('already_withdrawn', `${approvalLabel(approval)} is already withdrawn`)
      : command;
  }
  if (loop) return loopRefusal(loop);
  switch (command.type) {
    case 'sign-off':
      return checkSignOff(cycle, node, command, context);
    case 'remove-approver':
    case 'reassign':
      return checkRemoval(approval, command);
    case 'amend':
    case 'evaluate':
    case 'use':
      return checkConcessionCommand(cycle, node, command, context);
    default:
      return command;
  }
}

function checkRemoval(approval: Approval, command: RemoveApprover | Reassign): Refusal | Command {
  const own = approval.approvers.filter(({ party }) => party.id === command.partyId);
  if (own.length === 0)
    return refuse('not_an_approver', `${command.partyId} is not an approver of ${approvalLabel(approval)}`);
  if (own.some(({ signature }) => !signature)) return command;
  return refuse(
    'already_signed',
    `${command.partyId} has signed ${approvalLabel(approval)}: reopen it to remove them`,
  );
}

/**
 * Checks the size limits and structure of the resulting cycle, and that an extension keeps each signature's
 * scope. Skipped for imports: the file reader has checked the size, and an invalid structure is stored and
 * reported.
 */
function checkResult(
  before: Cycle | null,
  after: Cycle,
  command: Command,
  limits: CycleLimits,
): Refusal | undefined {
  if (!['create', 'extend', 'remove-approver', 'reassign', 'amend'].includes(command.type)) return undefined;
  if (command.type === 'create' && command.importId !== undefined) return undefined;
  const exceeded = exceededLimit(after, limits);
  if (exceeded)
    return refuse(
      'limit_exceeded',
      `the cycle would have ${exceeded.found}: the limit is ${limits[exceeded.name].toLocaleString('en-US')}`,
    );
  const parties = (approval?: Approval): string =>
    JSON.stringify(approval?.approvers.map(({ party }) => party.id));
  const changed = after.approvals.filter(
    (approval, at) => parties(approval) !== parties(before?.approvals[at]),
  );
  const refusal = checkStructure(after, changed);
  if (refusal) return refusal;
  return before && command.type === 'extend' ? checkSignedScope(before, after) : undefined;
}
