import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { InboxEntry } from '#contracts';
import type { CycleView } from '#domain';
import { isPositive, itemLabel } from '#domain/browser';
import { urlOf, callApi } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { ConcessionTerms } from '../cycle/concession-terms.js';
import { SelectField, Field } from '../ui/form.js';
import { Loaded } from '../ui/page.js';
import { nameOf } from '../ui/text.js';
import { Period } from '../ui/time.js';
import type { Turn } from './turns.js';

/** The number of items that the inbox returns for a turn. */
const MAX_ITEMS_SHOWN = 10;

export function WhatIsSigned({
  turn: { cycleId, approvalId, kind, items, party },
  withPeriod,
}: {
  turn: Turn;
  /** Also loads the period of a plain approval, which costs a request. */
  withPeriod: boolean;
}): ReactNode {
  const { user } = useSession();
  const cycle = useApiQuery(
    'getCycle',
    { params: { cycleId } },
    { enabled: withPeriod || kind === 'concession' },
  );
  const period = cycle.data?.approvals.find(({ id }) => id === approvalId)?.effectivity;
  return (
    <>
      <div className="quiet">
        {items.slice(0, MAX_ITEMS_SHOWN).map(itemLabel).join(', ')}
        {items.length >= MAX_ITEMS_SHOWN && ', and any others on its page'}
      </div>
      {party.name !== user.name && <div className="quiet">You sign for {party.name}.</div>}
      {period && (
        <div>
          Valid <Period {...period} />
        </div>
      )}
      {kind === 'concession' && (
        <Loaded from={cycle}>
          {({ approvals }) => {
            const terms = approvals.find(({ id }) => id === approvalId)?.concession;
            return (
              terms && (
                <dl className="facts">
                  <ConcessionTerms terms={terms} />
                </dl>
              )
            );
          }}
        </Loaded>
      )}
    </>
  );
}

/** Returns a select option for each granted concession of a cycle. */
function grantedIn({ id: cycleId, title, approvals }: CycleView): [string, string][] {
  const granted = approvals.filter(
    ({ kind, status, effectiveStatus }) =>
      kind === 'concession' && status !== 'withdrawn' && isPositive(effectiveStatus),
  );
  return granted.map((approval) => {
    const which = granted.length > 1 ? `: ${nameOf(approval)}` : '';
    const lapsed = approval.concession?.coverage === 'not_covered' ? ' (gives no cover now)' : '';
    return [JSON.stringify({ cycleId, approvalId: approval.id }), `${title}${which}${lapsed}`];
  });
}

export function ConcessionChoice({ items }: Pick<InboxEntry, 'items'>): ReactNode {
  const ids = items.slice(0, MAX_ITEMS_SHOWN).map(({ id }) => id);
  const granted = useQuery({
    queryKey: ['granted', ids],
    queryFn: async () => {
      const pages = await Promise.all(
        ids.map((item) => callApi('listCycles', { query: { item, limit: 1000 } })),
      );
      return [...new Map(pages.flatMap((page) => page.items).flatMap(grantedIn))];
    },
  });
  return (
    <Loaded from={granted}>
      {(options) =>
        options.length === 0 ? (
          <p className="note warn">
            No concession has been granted for this item. Ask the requester for one, or reject.
          </p>
        ) : (
          <SelectField
            label="Concession"
            name="concession"
            required
            options={[['', 'Choose…'], ...options]}
            hint="If it lapses, the item is held again."
          />
        )
      }
    </Loaded>
  );
}

export function ReauthenticationFields(): ReactNode {
  const { oidc, hasPassword } = useSession();
  const next = location.pathname + location.search;
  return (
    <>
      <p>
        This cycle asks you to prove who you are as you sign.
        {!oidc && !hasPassword && ' Ask an admin for a password.'}
      </p>
      {hasPassword && (
        <Field
          label="Your password"
          name="password"
          type="password"
          autoComplete="current-password"
          required={!oidc}
        />
      )}
      {oidc && (
        <p>
          First{' '}
          <a href={urlOf('startOidc', { query: { next, confirm: true } })}>confirm with single sign-on</a>,
          then sign within two minutes.
        </p>
      )}
    </>
  );
}
