import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { InboxEntry } from '#contracts';
import { isPositive, itemLabel } from '#domain/words';
import { addressOf, call } from '../api/client.js';
import { useRead } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { ConcessionTerms } from '../cycle/concession-terms.js';
import { Choice, Field } from '../ui/form.js';
import { Loaded } from '../ui/page.js';
import type { Turn } from './turns.js';

/** As many as the inbox gives. */
const ITEMS_SHOWN = 10;

export function WhatIsSigned({
  turn: { cycleId, approvalId, kind, items, party },
}: {
  turn: Turn;
}): ReactNode {
  const { user } = useSession();
  const cycle = useRead('getCycle', { params: { cycleId } }, { enabled: kind === 'concession' });
  return (
    <>
      <div className="quiet">
        {items.slice(0, ITEMS_SHOWN).map(itemLabel).join(', ')}
        {items.length >= ITEMS_SHOWN && ', and any others on its page'}
      </div>
      {party.name !== user.name && <div className="quiet">You sign for {party.name}.</div>}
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

export function ConcessionChoice({ items }: Pick<InboxEntry, 'items'>): ReactNode {
  const ids = items.slice(0, ITEMS_SHOWN).map(({ id }) => id);
  const granted = useQuery({
    queryKey: ['granted', ids],
    queryFn: async () => {
      const pages = await Promise.all(ids.map((item) => call('listCycles', { query: { item } })));
      const options = pages
        .flatMap((page) => page.items)
        .flatMap(({ id: cycleId, title, approvals }) =>
          approvals
            .filter(({ kind, effectiveStatus }) => kind === 'concession' && isPositive(effectiveStatus))
            .map(({ id }) => [JSON.stringify({ cycleId, approvalId: id }), title] as const),
        );
      return [...new Map(options)];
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
          <Choice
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

export function Proof(): ReactNode {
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
          <a href={addressOf('startOidc', { query: { next, confirm: true } })}>confirm with single sign-on</a>
          , then sign within two minutes.
        </p>
      )}
    </>
  );
}
