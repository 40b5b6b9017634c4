import { useState, type ReactNode } from 'react';
import type { InboxEntry } from '#contracts';
import type { Decision } from '#domain';
import { itemLabel } from '#domain/words';
import { addressOf, call, Refused, type Body } from '../api/client.js';
import { useRead } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { MEANINGS } from '../ui/badge.js';
import { Dialog } from '../ui/dialog.js';
import { Choice, Field, Form, LongField, type Entries } from '../ui/form.js';
import { counted, humane, nameOf } from '../ui/words.js';

export type Turn = Omit<InboxEntry, 'since' | 'dueAt' | 'role'>;

export interface Signing {
  readonly turns: readonly Turn[];
  readonly decision: Decision;
}

const STALE = 'it has changed since you opened it. Close this, and read it again before you sign';

export function nameOfTurn({ title, approvalId, purpose }: Turn): string {
  const name = nameOf({ id: approvalId, purpose });
  return title.startsWith(name) ? title : `${name} · ${title}`;
}

export function SignDialog({
  turns,
  decision,
  onClose,
}: Signing & { onClose: (receipt: string) => void }): ReactNode {
  const { user } = useSession();
  const [signed, setSigned] = useState<readonly Turn[]>([]);
  const left = turns.filter((turn) => !signed.includes(turn));
  const close = (count: number): void =>
    onClose(count > 0 ? `${humane(MEANINGS[decision])}: ${counted(count, 'signature')} recorded.` : '');

  async function sign({ text }: Entries): Promise<void> {
    if (text('password')) await call('confirmIdentity', { body: { password: text('password') } });
    const concession = text('concession')
      ? (JSON.parse(text('concession')) as Body<'signOff'>['concession'])
      : undefined;
    const failures: string[] = [];
    for (const turn of left) {
      const { cycleId, approvalId, party, round, contentHash } = turn;
      const body = {
        decision,
        approver: party.id,
        comment: text('comment') || undefined,
        round,
        contentHash,
        concession,
      };
      await call('signOff', { params: { cycleId, approvalId }, body }).then(
        () => setSigned((earlier) => [...earlier, turn]),
        (error: Refused) =>
          failures.push(`${nameOfTurn(turn)}: ${error.code.startsWith('stale') ? STALE : error.message}`),
      );
    }
    if (failures.length > 0) throw new Error(failures.join('. '));
    close(turns.length);
  }

  return (
    <Dialog title={humane(decision)} onClose={() => close(signed.length)}>
      <Form submit={`Sign as ${user.name}`} onSubmit={sign} onCancel={() => close(signed.length)}>
        {signed.length > 0 && <p>{counted(signed.length, 'signature')} recorded. Still to sign:</p>}
        <ul className="signing">
          {left.map((turn, at) => (
            <li key={at}>
              <strong>{nameOfTurn(turn)}</strong>
              <div className="quiet">{turn.items.slice(0, 10).map(itemLabel).join(', ')}</div>
            </li>
          ))}
        </ul>
        {decision === 'approve_with_concession' && <ConcessionChoice itemId={turns[0]?.items[0]?.id} />}
        <LongField
          name="comment"
          maxLength={4000}
          required={decision !== 'approve'}
          label={
            { approve: 'Comment (optional)', approve_with_concession: 'What is conceded', reject: 'Reason' }[
              decision
            ]
          }
        />
        {turns.some(({ reauthenticate }) => reauthenticate) && <Proof />}
      </Form>
    </Dialog>
  );
}

function ConcessionChoice({ itemId }: { itemId: string | undefined }): ReactNode {
  const { data } = useRead('listCycles', { query: { item: itemId } }, { enabled: itemId !== undefined });
  const options = (data?.items ?? []).flatMap(({ id: cycleId, title, approvals }) =>
    approvals
      .filter(({ kind }) => kind === 'concession')
      .map(
        ({ id, effectiveStatus }) =>
          [JSON.stringify({ cycleId, approvalId: id }), `${title} (${humane(effectiveStatus)})`] as const,
      ),
  );
  return (
    options.length > 0 && (
      <Choice
        label="Concession"
        name="concession"
        options={[['', 'None on record'], ...options]}
        hint="If it lapses, the item is held again."
      />
    )
  );
}

function Proof(): ReactNode {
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
          <a href={addressOf('startOidc', { query: { next, confirm: true } })}>Confirm with single sign-on</a>
          , then sign within two minutes.
        </p>
      )}
    </>
  );
}
