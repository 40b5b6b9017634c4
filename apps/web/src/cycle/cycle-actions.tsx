import type { ReactNode } from 'react';
import { callApi, type Cycle } from '../api/client.js';
import { hasRole, useSession } from '../api/session.js';
import { ReasonButton } from '../ui/dialog.js';
import { mayChange } from './allowed-changes.js';
import { awaitsAcceptance, isPlaceholderCycle } from './cycle-table.js';

/** The buttons that act on a whole cycle. */
export function CycleActions({ cycle }: { cycle: Cycle }): ReactNode {
  const { user } = useSession();
  const params = { cycleId: cycle.id };
  if (cycle.approvals.every(({ status }) => status === 'withdrawn')) return null;
  const isAcceptable =
    cycle.importId !== null && !isPlaceholderCycle(cycle) && (!cycle.accepted || awaitsAcceptance(cycle));
  return (
    <>
      {isAcceptable && hasRole(user, 'quality') && (
        <ReasonButton
          label="Accept"
          title={`Accept ${cycle.title}`}
          onSubmit={(reason) => callApi('acceptCycle', { params, body: { reason } })}
        >
          <p>
            You vouch for what the file states. Its approvals then count, even where its signatures do not
            bear them out.
          </p>
        </ReasonButton>
      )}
      {mayChange(user, cycle) && (
        <ReasonButton
          label="Cancel cycle"
          title={`Cancel ${cycle.title}`}
          onSubmit={(reason) => callApi('cancelCycle', { params, body: { reason } })}
        >
          <p>
            Every approval is withdrawn, and those who have signed are told. A rejection goes on as a hold in
            the rejecter&apos;s name.
          </p>
        </ReasonButton>
      )}
    </>
  );
}
