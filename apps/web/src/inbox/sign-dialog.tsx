import { useRef, useState, type ReactNode } from 'react';
import type { Decision } from '#domain';
import { callApi, ApiError, type RequestBodyOf } from '../api/client.js';
import { useSession } from '../api/session.js';
import { STATUS_BY_DECISION } from '../ui/badge.js';
import { Dialog } from '../ui/dialog.js';
import { Form, TextAreaField, type FormValues } from '../ui/form.js';
import { pluralize, humanize } from '../ui/text.js';
import { ConcessionChoice, ReauthenticationFields, WhatIsSigned } from './sign-fields.js';
import { nameOfTurn, type Turn } from './turns.js';

export interface Signing {
  readonly turns: readonly Turn[];
  readonly decision: Decision;
}

const MAX_TURNS_WITH_PERIOD = 50;
const STALE = 'it has changed since you opened it. Close this, and read it again before you sign';

const isStale = (error: Error): boolean => error instanceof ApiError && error.code.startsWith('stale');

export function SignDialog({
  turns,
  decision,
  onClose,
}: Signing & { onClose: (receipt: string) => void }): ReactNode {
  const { user } = useSession();
  const [signed, setSigned] = useState<readonly Turn[]>([]);
  const cancelled = useRef(false);
  const left = turns.filter((turn) => !signed.includes(turn));
  const close = (count: number): void => {
    cancelled.current = true;
    onClose(
      count > 0
        ? `${humanize(STATUS_BY_DECISION[decision])}: ${pluralize(count, 'signature')} recorded.`
        : '',
    );
  };

  /** Signs each remaining turn. A request in flight when the dialog closes still counts, and is in the receipt. */
  async function sign({ text }: FormValues): Promise<void> {
    if (text('password')) await callApi('confirmIdentity', { body: { password: text('password') } });
    const concession = text('concession')
      ? (JSON.parse(text('concession')) as RequestBodyOf<'signOff'>['concession'])
      : undefined;
    const [recorded, failures] = [[...signed], new Array<string>()];
    for (const turn of left) {
      if (cancelled.current) break;
      const { cycleId, approvalId, party, round, contentHash } = turn;
      const body = {
        decision,
        approver: party.id,
        comment: text('comment') || undefined,
        round,
        contentHash,
        concession,
      };
      await callApi('signOff', { params: { cycleId, approvalId }, body }).then(
        () => recorded.push(turn),
        (error: Error) => failures.push(`${nameOfTurn(turn)}: ${isStale(error) ? STALE : error.message}`),
      );
      setSigned([...recorded]);
    }
    if (failures.length > 0 && !cancelled.current) throw new Error(failures.join('. '));
    close(recorded.length);
  }

  return (
    <Dialog title={humanize(decision)} onClose={() => close(signed.length)}>
      <Form submit={`Sign as ${user.name}`} onSubmit={sign} onCancel={() => close(signed.length)}>
        {signed.length > 0 && <p>{pluralize(signed.length, 'signature')} recorded. Still to sign:</p>}
        <ul className="signing">
          {left.map((turn) => (
            <li key={turns.indexOf(turn)}>
              <strong>{nameOfTurn(turn)}</strong>
              <WhatIsSigned turn={turn} withPeriod={turns.length <= MAX_TURNS_WITH_PERIOD} />
            </li>
          ))}
        </ul>
        {turns.some(({ reauthenticate }) => reauthenticate) && <ReauthenticationFields />}
        {decision === 'approve_with_concession' && turns[0] && <ConcessionChoice items={turns[0].items} />}
        <TextAreaField
          name="comment"
          maxLength={4000}
          required={decision === 'reject'}
          label={decision === 'reject' ? 'Reason' : 'Comment (optional)'}
        />
      </Form>
    </Dialog>
  );
}
