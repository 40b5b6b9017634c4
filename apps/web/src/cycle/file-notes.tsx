import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reason } from '#domain';
import type { Cycle } from '../api/client.js';
import { cyclePath } from '../ui/links.js';
import { Timestamp } from '../ui/time.js';

/** Why a cycle is not approved or does not count, except that it is superseded, which `FileNotes` says. */
export function reasonsAgainst({ reasons, fileDoubts = [] }: Cycle): Reason[] {
  return [...reasons.filter(({ code }) => code !== 'superseded'), ...fileDoubts];
}

/** Says that a file's cycle is superseded, and who has accepted it. */
export function FileNotes({
  cycle: { superseded, supersededBy = [], accepted },
}: {
  cycle: Cycle;
}): ReactNode {
  return (
    <>
      {superseded && (
        <p className="note warn">
          <span>
            Superseded: a later statement of the same approval counts in its place.
            {supersededBy.map((id, at) => (
              <span key={id}>
                {' '}
                <Link href={cyclePath(id)}>
                  Open the later cycle{supersededBy.length > 1 && ` ${at + 1}`}
                </Link>
              </span>
            ))}
          </span>
        </p>
      )}
      {accepted && (
        <p className="note plain">
          <span>
            Accepted by {accepted.by.name} on <Timestamp at={accepted.at} />: {accepted.reason}
          </span>
        </p>
      )}
    </>
  );
}
