import type { ReactNode } from 'react';
import type { Condition, DocumentRef } from '#domain';
import { itemLabel, withUnit } from '#domain/browser';
import { addressOf, call, type Approval } from '../api/client.js';
import { holds, useSession } from '../api/session.js';
import { Badge } from '../ui/badge.js';
import { Ask } from '../ui/dialog.js';
import { Fact } from '../ui/fact.js';
import { Choice, LongField } from '../ui/form.js';
import { ItemLinks } from '../ui/links.js';
import { When } from '../ui/time.js';
import { humane } from '../ui/text.js';

function Cited({ document: { id, name, sha256 } }: { document: DocumentRef }): ReactNode {
  return sha256 ? <a href={addressOf('getDocument', { params: { sha256 } })}>{name ?? id}</a> : (name ?? id);
}

export function Justifications({ list }: { list: Approval['reasons'] }): ReactNode {
  return list.map(({ text, evidence }, at) => (
    <div key={at}>
      {text}
      {evidence.map((one, n) => (
        <div key={n} className="quiet">
          Evidence:{' '}
          {one.kind === 'document' ? (
            <Cited document={one.document} />
          ) : (
            `${itemLabel(one.subject)}, ${one.kind === 'state' ? one.state : `${humane(one.property)} ${withUnit(one.value, one.unit)}`}`
          )}
        </div>
      ))}
    </div>
  ));
}

function inWords(condition: Condition): string {
  if ('text' in condition) return condition.text;
  if ('not' in condition) return `not (${inWords(condition.not)})`;
  if ('all' in condition) return `(${condition.all.map(inWords).join(' and ')})`;
  if ('any' in condition) return `(${condition.any.map(inWords).join(' or ')})`;
  return `${humane(condition.property)} of ${itemLabel(condition.subject)} ${condition.operator} ${withUnit(condition.value, condition.unit)}`;
}

interface Props {
  readonly terms: NonNullable<Approval['concession']>;
  readonly evaluable?: { cycleId: string; approvalId: string; round: number };
}

export function ConcessionTerms({ terms, evaluable }: Props): ReactNode {
  const { user } = useSession();
  const { effectivity, conditions } = terms;
  return (
    <>
      <Fact name={humane(terms.class)}>{terms.coverage && <Badge state={terms.coverage} />}</Fact>
      <Fact name="Justification">
        {terms.justifications.length > 0 && <Justifications list={terms.justifications} />}
      </Fact>
      <Fact name="Period">
        {effectivity && (
          <>
            <When at={effectivity.from} />{' '}
            {effectivity.to ? (
              <>
                to <When at={effectivity.to} />
              </>
            ) : (
              'onwards'
            )}
          </>
        )}
      </Fact>
      <Fact name="Serials">{terms.serials.join(', ')}</Fact>
      <Fact name="Lots">{terms.lots.join(', ')}</Fact>
      <Fact name="Quantity">{terms.quantity !== null && `${terms.used} of ${terms.quantity} used`}</Fact>
      <Fact name="Restricts">
        {terms.restrictedItems.length > 0 && <ItemLinks items={terms.restrictedItems} most={50} />}
      </Fact>
      <Fact name="Documents">
        {terms.documents.length > 0 &&
          terms.documents.map((one, at) => (
            <div key={at}>
              <Cited document={one} />
            </div>
          ))}
      </Fact>
      {conditions.map((condition, at) => {
        const result = terms.evaluations[at]?.result ?? null;
        return (
          <Fact key={at} name="Condition">
            <div className="row">
              {inWords(condition)}
              {result === null ? (
                <Badge state="unknown" />
              ) : (
                <Badge state={result ? 'conforming' : 'nonconforming'}>
                  {result ? 'Holds' : 'Does not hold'}
                </Badge>
              )}
              {evaluable && 'text' in condition && holds(user, 'approver') && (
                <Ask
                  key={evaluable.round}
                  label="Evaluate"
                  onSubmit={({ text }) =>
                    call('evaluateCondition', {
                      params: { ...evaluable, condition: String(at) },
                      body: {
                        round: evaluable.round,
                        result: text('result') === 'yes',
                        comment: text('comment') || undefined,
                      },
                    })
                  }
                >
                  <Choice
                    label={condition.text}
                    name="result"
                    required
                    options={[
                      ['', 'Choose…'],
                      ['yes', 'It holds'],
                      ['no', 'It does not hold'],
                    ]}
                  />
                  <LongField label="Comment (optional)" name="comment" />
                </Ask>
              )}
            </div>
          </Fact>
        );
      })}
    </>
  );
}
