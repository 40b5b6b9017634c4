import type { ReactNode } from 'react';
import type { Condition, DocumentRef } from '#domain';
import { fileLabel, itemLabel, serialRangeLabel, withUnit } from '#domain/browser';
import { urlOf, callApi, type Approval } from '../api/client.js';
import { hasRole, useSession } from '../api/session.js';
import { Badge } from '../ui/badge.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Fact } from '../ui/fact.js';
import { SelectField, TextAreaField } from '../ui/form.js';
import { ItemLinks } from '../ui/links.js';
import { Period } from '../ui/time.js';
import { humanize } from '../ui/text.js';

function DocumentLink({ document: { id, name, sha256 } }: { document: DocumentRef }): ReactNode {
  const label = fileLabel(name ?? id);
  return sha256 ? <a href={urlOf('getDocument', { params: { sha256 } })}>{label}</a> : label;
}

export function Justifications({ list }: { list: Approval['reasons'] }): ReactNode {
  return list.map(({ text, evidence }, at) => (
    <div key={at}>
      {text}
      {evidence.map((one, n) => (
        <div key={n} className="quiet">
          Evidence:{' '}
          {one.kind === 'document' ? (
            <DocumentLink document={one.document} />
          ) : (
            `${itemLabel(one.subject)}, ${one.kind === 'state' ? one.state : `${humanize(one.property)} ${withUnit(one.value, one.unit)}`}`
          )}
        </div>
      ))}
    </div>
  ));
}

function describeCondition(condition: Condition): string {
  if ('text' in condition) return condition.text;
  if ('not' in condition) return `not (${describeCondition(condition.not)})`;
  if ('all' in condition) return `(${condition.all.map(describeCondition).join(' and ')})`;
  if ('any' in condition) return `(${condition.any.map(describeCondition).join(' or ')})`;
  return `${humanize(condition.property)} of ${itemLabel(condition.subject)} ${condition.operator} ${withUnit(condition.value, condition.unit)}`;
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
      <Fact name={humanize(terms.class)}>{terms.coverage && <Badge state={terms.coverage} />}</Fact>
      <Fact name="Justification">
        {terms.justifications.length > 0 && <Justifications list={terms.justifications} />}
      </Fact>
      <Fact name="Period">{effectivity && <Period {...effectivity} />}</Fact>
      <Fact name="Serials">
        {[...terms.serials, ...(terms.serialRanges ?? []).map(serialRangeLabel)].join(', ')}
      </Fact>
      <Fact name="Lots">{terms.lots.join(', ')}</Fact>
      <Fact name="Quantity">{terms.quantity !== null && `${terms.used} of ${terms.quantity} used`}</Fact>
      <Fact name="Restricts">
        {terms.restrictedItems.length > 0 && <ItemLinks items={terms.restrictedItems} max={50} />}
      </Fact>
      <Fact name="Documents">
        {terms.documents.length > 0 &&
          terms.documents.map((one, at) => (
            <div key={at}>
              <DocumentLink document={one} />
            </div>
          ))}
      </Fact>
      {conditions.map((condition, at) => {
        const result = terms.evaluations[at]?.result ?? null;
        return (
          <Fact key={at} name="Condition">
            <div className="row">
              {describeCondition(condition)}
              {result === null ? (
                <Badge state="unknown" />
              ) : (
                <Badge state={result ? 'conforming' : 'nonconforming'}>
                  {result ? 'Holds' : 'Does not hold'}
                </Badge>
              )}
              {evaluable && 'text' in condition && hasRole(user, 'approver') && (
                <ConfirmButton
                  key={evaluable.round}
                  label="Evaluate"
                  onSubmit={({ text }) =>
                    callApi('evaluateCondition', {
                      params: { ...evaluable, condition: String(at) },
                      body: {
                        round: evaluable.round,
                        result: text('result') === 'yes',
                        comment: text('comment') || undefined,
                      },
                    })
                  }
                >
                  <SelectField
                    label={condition.text}
                    name="result"
                    required
                    options={[
                      ['', 'Choose…'],
                      ['yes', 'It holds'],
                      ['no', 'It does not hold'],
                    ]}
                  />
                  <TextAreaField label="Comment (optional)" name="comment" />
                </ConfirmButton>
              )}
            </div>
          </Fact>
        );
      })}
    </>
  );
}
