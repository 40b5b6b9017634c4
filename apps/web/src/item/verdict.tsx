import type { ReactNode } from 'react';
import type { Reason, Status } from '#domain';
import { isPositive } from '#domain/browser';
import type { ResponseOf } from '../api/client.js';
import { Badge, MayShipContext, toneOf } from '../ui/badge.js';
import { Reasons } from '../ui/reasons.js';

export function verdictText(status: Status): string {
  if (!isPositive(status)) return 'May not ship';
  return status === 'approved' ? 'May ship' : 'May ship, under a concession';
}

/** Whether an item may ship, and on what grounds. `forOneUnit` is true if the question gave a serial or a lot. */
export function Verdict({
  answer: { status, reasons, restsOn, warnings },
  forOneUnit,
}: {
  answer: ResponseOf<'getItemStatus'>;
  forOneUnit: boolean;
}): ReactNode {
  const mayShip = isPositive(status);
  return (
    <section className={`card stack verdict ${mayShip ? toneOf(status, true) : 'bad'}`}>
      <div className="spread">
        <h2>{verdictText(status)}</h2>
        <MayShipContext value={mayShip}>
          <Badge state={status} />
        </MayShipContext>
      </div>
      <Reasons reasons={reasons} />
      <Grounds title="Warnings" reasons={warnings} className="note warn grounds" />
      <Grounds title={mayShip ? 'Rests on' : 'In its favour, but not enough'} reasons={restsOn} />
      {status === 'approved_with_concession' && !forOneUnit && (
        <p className="quiet">
          A concession may be for some units only. Give a serial or a lot to ask about one.
        </p>
      )}
    </section>
  );
}

function Grounds({
  title,
  reasons,
  className,
}: {
  title: string;
  reasons: readonly Reason[];
  className?: string;
}): ReactNode {
  return (
    reasons.length > 0 && (
      <div className={className}>
        <h3>{title}</h3>
        <Reasons reasons={reasons} />
      </div>
    )
  );
}
