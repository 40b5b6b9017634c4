import type { ConcessionInCycle } from '../../cycle/concession/coverage.js';
import { COVERAGES, type Coverage } from '../../cycle/concession/terms.js';
import { itemsNamedIn } from '../../cycle/cycle.js';
import { nodeOf } from '../../cycle/structure/structure.js';
import { isSameItem } from '../../item.js';
import { assessProperties } from '../../property/assessment.js';
import { concessionGround } from '../concessions/coverage.js';
import { grantWarnings } from '../concessions/grant.js';
import type { ShippingFacts } from '../facts.js';
import { asOpen, groundOn, type Ground } from '../ground.js';
import { citedBy, coverageOfFailure } from './failure-coverage.js';

/** A property that fails its requirement, and whether concessions cover that. */
export interface Nonconformance {
  readonly propertyId: string;
  readonly property: string;
  readonly coverage: Coverage;
}

/** True if any cycle names the item as a thing that was made, of which each requirement must be measured. */
function isMade({ item, cycles }: ShippingFacts): boolean {
  return cycles.some((cycle) =>
    itemsNamedIn(cycle).some((one) => one.type === 'product_as_realized' && isSameItem(one, item)),
  );
}

/** One ground for each property that has a requirement. A failure is open unless concessions cover every failing value. */
export function valueGrounds(facts: ShippingFacts): { grounds: Ground[]; nonconformities: Nonconformance[] } {
  const nonconformities: Nonconformance[] = [];
  const assessments =
    facts.properties.length === 0
      ? []
      : assessProperties(facts.properties, facts.item, facts.now, isMade(facts));
  const grounds = assessments.flatMap(
    ({ propertyId, property, state, message, failures, warnings }): Ground[] => {
      const shown = warnings.map((warning): Ground => ({ ...warning, status: 'warning', propertyId }));
      if (state === 'not_required') return shown;
      if (state !== 'nonconforming')
        return [
          {
            status: state === 'conforming' ? 'approved' : 'not_yet_approved',
            code: state,
            message,
            propertyId,
          },
          ...shown,
        ];
      const results = failures.map((failure) => coverageOfFailure(property, failure, facts));
      const coverage =
        COVERAGES.findLast((one) => results.some((result) => result.coverage === one)) ?? 'not_covered';
      nonconformities.push({ propertyId, property, coverage });
      if (coverage === 'covered')
        return [
          ...results
            .flatMap(({ by }) => by)
            .flatMap((entry) => concededGrounds(entry, message, propertyId, facts)),
          ...shown,
        ];
      const why = results
        .filter((result) => result.coverage !== 'covered')
        .flatMap(({ reasons }) => reasons.map(asOpen));
      return [
        asOpen({ code: 'nonconforming', message: `${message}, and no concession covers that`, propertyId }),
        ...why,
        ...shown,
      ];
    },
  );
  return { grounds, nonconformities };
}

function concededGrounds(
  entry: ConcessionInCycle,
  failure: string,
  propertyId: string,
  facts: ShippingFacts,
): Ground[] {
  const conceded = {
    ...concessionGround(entry, 'approved_with_concession', 'conceded', `allows that ${failure}`),
    propertyId,
  };
  const citesNothing =
    citedBy(entry).length === 0
      ? [
          groundOn(
            entry.cycle,
            nodeOf(entry.cycle, entry.approval),
            'warning',
            'concession_cites_nothing',
            'cites no value, so it is taken to cover what had failed when it was granted',
          ),
        ]
      : [];
  return [conceded, ...citesNothing, ...grantWarnings(entry, facts)];
}
