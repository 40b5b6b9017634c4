import type { ReactNode } from 'react';

/** A term and its value in a description list. Renders nothing if the value is empty. */
export function Fact({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return children ? (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  ) : null;
}
