import type { ReactNode } from 'react';
import type { Approval } from '../api/client.js';
import { Fact } from '../ui/fact.js';
import { Period, Timestamp } from '../ui/time.js';

/** The facts that say when an approval is valid. */
export function Validity({ approval: { effectivity, validDate } }: { approval: Approval }): ReactNode {
  return (
    <>
      <Fact name="Period">{effectivity && <Period {...effectivity} />}</Fact>
      <Fact name="Valid from">{validDate && <Timestamp at={validDate} />}</Fact>
    </>
  );
}
