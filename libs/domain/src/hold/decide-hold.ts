import { actsAsQuality, type Actor } from '../cycle/commands.js';
import { refuse, type Refusal, type RefusalCode } from '../refusal.js';
import type { Time } from '../time.js';
import { holdPlacedEvent, type Hold, type HoldCommand, type HoldEvent } from './hold.js';

/** `hold` is the hold as it is stored after the command, or null if there is none. */
export interface HoldOutcome {
  readonly hold: Hold | null;
  readonly events: readonly HoldEvent[];
  readonly refusal?: Refusal;
}

/** Accepts or refuses a command on a hold. The hold is null if it is not stored yet. */
export function decideHold(stored: Hold | null, command: HoldCommand, actor: Actor, now: Time): HoldOutcome {
  const refused = (code: RefusalCode, message: string): HoldOutcome => ({
    hold: stored,
    events: [],
    refusal: refuse(code, message),
  });
  if (command.type === 'place-hold') {
    if (stored) return refused('hold_exists', 'this hold has been placed already');
    const hold = { ...command.hold, placedAt: now };
    return { hold, events: [holdPlacedEvent(hold)] };
  }
  const hold = stored ?? command.implied;
  if (!hold) return refused('unknown_hold', 'there is no such hold');
  if (hold.lifted)
    return refused('already_lifted', `${hold.lifted.by.name} lifted this hold on ${hold.lifted.at}`);
  if (!mayLift(hold, actor, command.parties))
    return refused(
      'forbidden',
      `only ${hold.by.id ? `${hold.by.name} or ` : ''}a quality user may lift this hold`,
    );
  const { reason } = command;
  return {
    hold: { ...hold, lifted: { by: { id: actor.id, name: actor.name }, at: now, reason } },
    events: [
      {
        type: 'hold.lifted',
        data: { holdId: hold.id, item: hold.item, reason, by: actor.id, placedBy: hold.by.id },
      },
    ],
  };
}

/** `parties` are those that the actor signs for. */
export function mayLift({ by, cause }: Hold, actor: Actor, parties: readonly string[]): boolean {
  return (
    actsAsQuality(actor) ||
    (cause === 'placed' ? actor.isUser && actor.id === by.id : parties.includes(by.id))
  );
}
