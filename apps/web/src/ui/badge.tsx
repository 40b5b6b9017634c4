import {
  Ban,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleHelp,
  CirclePause,
  CircleX,
  Clock,
  FileCog,
  Lock,
  PenLine,
  ShieldAlert,
  type LucideIcon,
} from 'lucide-react';
import { createContext, use, type ReactNode } from 'react';
import { humanize } from './text.js';

type Tone = 'good' | 'warn' | 'bad' | 'plain' | 'active';

/** The tone and icon of each state. A badge also has text, so it does not rely on colour. */
const BADGE_STYLES = {
  not_yet_approved: ['plain', CircleDashed],
  approved: ['good', CircleCheck],
  approved_with_concession: ['warn', ShieldAlert],
  rejected: ['bad', CircleX],
  withdrawn: ['plain', Ban],
  stalled: ['warn', CirclePause],
  overdue: ['bad', Clock],
  their_turn: ['active', PenLine],
  restricted: ['plain', Lock],
  superseded: ['warn', Ban],
  not_accepted: ['warn', CircleAlert],
  stopped_item: ['bad', CircleX],
  on_hold: ['bad', CirclePause],
  lifted: ['plain', CircleCheck],
  boilerplate: ['plain', FileCog],
  conforming: ['good', CircleCheck],
  nonconforming: ['bad', CircleX],
  unknown: ['plain', CircleHelp],
  covered: ['good', CircleCheck],
  needs_review: ['warn', CircleAlert],
  not_covered: ['bad', CircleX],
  queued: ['plain', Clock],
  reading: ['active', CircleDashed],
  done: ['good', CircleCheck],
  failed: ['bad', CircleX],
  pending: ['warn', Clock],
  delivered: ['good', CircleCheck],
  stopped: ['plain', Ban],
  on: ['good', CircleCheck],
  off: ['plain', Ban],
} as const satisfies Record<string, [Tone, LucideIcon]>;

export type State = keyof typeof BADGE_STYLES;

/**
 * True where the page has asked, and the items in question may ship. Anywhere else "Approved" and "Covered" are grey,
 * since readers take green to mean that the items may ship.
 */
export const MayShipContext = createContext(false);

export function toneOf(state: State, mayShip: boolean): Tone {
  return !mayShip && (state === 'approved' || state === 'covered') ? 'plain' : BADGE_STYLES[state][0];
}

export const STATUS_BY_DECISION = {
  approve: 'approved',
  approve_with_concession: 'approved_with_concession',
  reject: 'rejected',
} as const;

export function Badge({ state, children }: { state: State; children?: ReactNode }): ReactNode {
  const tone = toneOf(state, use(MayShipContext));
  const [, Icon] = BADGE_STYLES[state];
  return (
    <span className={`badge ${tone} ${state}`}>
      <Icon aria-hidden size={14} />
      {children ?? humanize(state)}
    </span>
  );
}
