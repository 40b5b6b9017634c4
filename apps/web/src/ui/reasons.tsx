import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reason } from '#domain';
import { cyclePath } from './links.js';
import { sentence } from './text.js';

const MAX_EXPANDED = 6;

export function Reasons({ reasons }: { reasons: readonly Reason[] }): ReactNode {
  const list = (some: readonly Reason[]): ReactNode => (
    <ul className="reasons">
      {some.map(({ message, cycleId, approvalId }, at) => (
        <li key={at}>
          {cycleId ? (
            <Link href={cyclePath(cycleId, approvalId)}>{sentence(message)}</Link>
          ) : (
            sentence(message)
          )}
        </li>
      ))}
    </ul>
  );
  const rest = reasons.slice(MAX_EXPANDED);
  return (
    reasons.length > 0 && (
      <>
        {list(reasons.slice(0, MAX_EXPANDED))}
        {rest.length > 0 && (
          <details>
            <summary>{rest.length} more</summary>
            {list(rest)}
          </details>
        )}
      </>
    )
  );
}
