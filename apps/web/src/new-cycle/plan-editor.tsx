import { Plus, Trash2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { SelectField, Field, type Options } from '../ui/form.js';
import { Card, Empty } from '../ui/page.js';
import { usePeople } from '../ui/people.js';
import { pluralize } from '../ui/text.js';
import { withNewStep, withoutStep, withStep, type Plan, type Step } from './plan.js';

interface Props {
  readonly plan: Plan;
  readonly onChange: (plan: Plan) => void;
}

const RULES: Options = [
  ['sequence', 'comes before'],
  ['decomposition', 'has the child step'],
  ['precedence', 'is overruled by'],
];
const DAYS = [1, 2, 3, 5, 7, 14, 30];

export function StepsEditor({ plan, onChange }: Props): ReactNode {
  return (
    <Card
      title="Steps"
      actions={
        <button onClick={() => onChange(withNewStep(plan))}>
          <Plus aria-hidden size={16} />
          Add a step
        </button>
      }
    >
      <ul className="lines">
        {plan.approvals.map((step, at) => (
          <li key={step.id}>
            <div role="group" aria-label={`Step ${at + 1}`} className="fields">
              <StepFields step={step} onChange={(changed) => onChange(withStep(plan, changed))} />
              <button
                className="icon"
                aria-label="Remove this step"
                disabled={plan.approvals.length === 1}
                onClick={() => onChange(withoutStep(plan, step.id))}
              >
                <Trash2 size={16} />
              </button>
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function StepFields({ step, onChange }: { step: Step; onChange: (step: Step) => void }): ReactNode {
  const people = usePeople();
  const approvers = step.approvers ?? [];
  const periods = new Map([
    [step.dueIn ?? '', step.dueIn ?? ''],
    ['', 'No limit'],
    ...DAYS.map((days) => [`P${days}D`, pluralize(days, 'day')] as const),
  ]);
  return (
    <>
      <Field
        label="Name"
        value={step.purpose ?? ''}
        onChange={({ target }) => onChange({ ...step, purpose: target.value })}
      />
      <SelectField
        label="Time to sign"
        value={step.dueIn ?? ''}
        options={[...periods]}
        onChange={({ target }) => onChange({ ...step, dueIn: target.value || null })}
      />
      <SelectField
        label="Add an approver"
        value=""
        options={[
          ['', 'Choose…'],
          ...people.filter(([id]) => !approvers.some(({ party }) => party.id === id)),
        ]}
        onChange={({ target }) =>
          onChange({ ...step, approvers: [...approvers, { party: { id: target.value } }] })
        }
      />
      <div className="row grow">
        {approvers.map((approver) => {
          const name = new Map(people).get(approver.party.id) ?? approver.party.id;
          return (
            <button
              key={approver.party.id}
              aria-label={`Remove ${name}`}
              onClick={() => onChange({ ...step, approvers: approvers.filter((one) => one !== approver) })}
            >
              {name}
              <X aria-hidden size={14} />
            </button>
          );
        })}
      </div>
    </>
  );
}

export function RulesEditor({ plan, onChange }: Props): ReactNode {
  const rules = plan.relationships ?? [];
  const steps: Options = plan.approvals.map(({ id, purpose }) => [id, purpose || id]);
  const set = (relationships: typeof rules): void => onChange({ ...plan, relationships });
  const [relating = '', related = ''] = plan.approvals.slice(-2).map(({ id }) => id);
  return (
    <Card
      title="Order"
      actions={
        <button disabled={!related} onClick={() => set([...rules, { type: 'sequence', relating, related }])}>
          <Plus aria-hidden size={16} />
          Add a rule
        </button>
      }
    >
      {rules.length === 0 && <Empty>With no rule, all steps run side by side.</Empty>}
      {rules.map((rule, at) => {
        const field = (label: string, key: keyof typeof rule, options: Options): ReactNode => (
          <SelectField
            label={label}
            value={rule[key]}
            options={options}
            onChange={({ target }) => set(rules.with(at, { ...rule, [key]: target.value }))}
          />
        );
        return (
          <div key={at} role="group" aria-label={`Rule ${at + 1}`} className="fields rule">
            {field('This step', 'relating', steps)}
            {field('Relation', 'type', RULES)}
            {field('That step', 'related', steps)}
            <button
              className="icon"
              aria-label="Remove this rule"
              onClick={() => set(rules.toSpliced(at, 1))}
            >
              <Trash2 size={16} />
            </button>
          </div>
        );
      })}
    </Card>
  );
}
