import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { HoldView, User } from '#contracts';
import type { ItemRef } from '#domain';
import { itemLabel } from '#domain/browser';
import { callApi } from '../api/client.js';
import { usePagedQuery } from '../api/queries.js';
import { hasRole, useSession } from '../api/session.js';
import { Badge } from '../ui/badge.js';
import { ReasonButton } from '../ui/dialog.js';
import { cyclePath } from '../ui/links.js';
import { Card, PagedList } from '../ui/page.js';
import { Timestamp } from '../ui/time.js';

const ORIGINS: Record<HoldView['cause'], string> = {
  placed: 'Placed by',
  withdrawn_rejection: 'From a withdrawn rejection by',
  returned_file: 'From a returned file, in the name of',
};

const mayHold = (user: User): boolean =>
  (['approver', 'requester', 'integration'] as const).some((role) => hasRole(user, role));

const scopeOf = (item: ItemRef): string => (item.version ? itemLabel(item) : `every version of ${item.id}`);

export function PlaceHoldButton({ item }: { item: ItemRef }): ReactNode {
  const { user } = useSession();
  return (
    mayHold(user) && (
      <ReasonButton
        label="Put on hold"
        title={`Put ${itemLabel(item)} on hold`}
        onSubmit={(reason) => callApi('placeHold', { body: { item, reason } })}
      >
        <p>
          This stops {scopeOf(item)}, whatever its serial or lot, until you or a quality user lift the hold.
        </p>
      </ReasonButton>
    )
  );
}

/** An item's holds, past ones too. Renders nothing if it has never had one. */
export function Holds({ item }: { item: ItemRef }): ReactNode {
  const holds = usePagedQuery(
    'listHolds',
    { query: { item: item.id, version: item.version, state: 'all' } },
    { refetchInterval: 5_000 },
  );
  if (!holds.error && !holds.data?.length) return null;
  return (
    <Card title="Holds">
      <PagedList from={holds} empty="The item has no hold.">
        {(found) => (
          <ul className="lines">
            {found.map((hold) => (
              <HoldLine key={hold.id} hold={hold} />
            ))}
          </ul>
        )}
      </PagedList>
    </Card>
  );
}

function HoldLine({ hold }: { hold: HoldView }): ReactNode {
  const { user } = useSession();
  const { id: holdId, item, state, cause, by, lifted, cycleId } = hold;
  return (
    <li>
      <div className="spread">
        <span>
          {state === 'active' ? (
            <Badge state="on_hold" />
          ) : (
            <Badge state="lifted">{state === 'over' ? 'Over: approved since' : 'Lifted'}</Badge>
          )}{' '}
          {ORIGINS[cause]} <strong>{by.name}</strong>, on {scopeOf(item)}
        </span>
        {hold.mayLift && mayHold(user) && (
          <ReasonButton
            label="Lift"
            title={`Lift the hold of ${by.name}`}
            onSubmit={(reason) => callApi('liftHold', { params: { holdId }, body: { reason } })}
          >
            <blockquote>{hold.reason}</blockquote>
          </ReasonButton>
        )}
      </div>
      <blockquote>{hold.reason}</blockquote>
      <div className="row small quiet">
        <Timestamp at={hold.placedAt} />
        {cycleId && <Link href={cyclePath(cycleId, hold.approvalId)}>The cycle that it comes from</Link>}
      </div>
      {lifted && (
        <div className="small quiet">
          Lifted by {lifted.by.name} on <Timestamp at={lifted.at} />: {lifted.reason}
        </div>
      )}
    </li>
  );
}
