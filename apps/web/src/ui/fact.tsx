import type { ReactNode } from 'react';

/** Left out when there is nothing to say. */
export function Fact({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return children ? (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  ) : null;
}
