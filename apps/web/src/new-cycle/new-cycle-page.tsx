import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { callApi } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { Graph } from '../cycle/graph.js';
import { ConfirmButton } from '../ui/dialog.js';
import { SelectField, Field, Form, Checkbox, type FormValues } from '../ui/form.js';
import { cyclePath } from '../ui/links.js';
import { Card, ErrorMessage, Page } from '../ui/page.js';
import { Reasons } from '../ui/reasons.js';
import { splitList } from '../ui/text.js';
import { RulesEditor, StepsEditor } from './plan-editor.js';
import { EMPTY_PLAN, takesItems, withItems, type Plan } from './plan.js';

const SWITCHES = {
  separationOfDuties: 'Keep duties apart',
  reauthenticate: 'Signers prove who they are again',
  restricted: 'Only participants may see it',
} as const;
const DEBOUNCE_MS = 250;

export function NewCyclePage(): ReactNode {
  const templates = useApiQuery('listTemplates', { query: { limit: 1000 } }).data?.items ?? [];
  const [templateId, setTemplateId] = useState('');
  const [plan, setPlan] = useState(EMPTY_PLAN);
  const [, navigate] = useLocation();
  const begin = (id: string): void => {
    setTemplateId(id);
    setPlan({ ...EMPTY_PLAN, ...templates.find((one) => one.id === id)?.cycle });
  };
  async function start({ text }: FormValues): Promise<void> {
    const items = splitList(text('items')).map((id) => ({ id, version: text('version').trim() || null }));
    if (!takesItems(plan))
      throw new Error(`this template names its own items, so ${text('items')} would not be approved by it`);
    const title =
      text('title').trim() ||
      `${plan.title ?? plan.approvals[0]?.purpose ?? 'Approval'}: ${text('items')}`.slice(0, 200);
    navigate(cyclePath((await callApi('createCycle', { body: { ...withItems(plan, items), title } })).id));
  }
  const saving = (
    <ConfirmButton
      label="Save as a template"
      onSubmit={({ text }) =>
        callApi('saveTemplate', {
          body: { id: text('id'), description: text('description') || null, cycle: plan },
        }).then(({ id }) => setTemplateId(id))
      }
    >
      <Field
        label="Template's name"
        name="id"
        defaultValue={templateId}
        required
        hint="Under a name that exists, it becomes the next version."
      />
      <Field label="Description (optional)" name="description" />
    </ConfirmButton>
  );
  return (
    <Page title="New cycle" lead="Who signs, and in what order." actions={saving}>
      <div className="card fields">
        <SelectField
          label="Start from"
          value={templateId}
          onChange={({ target }) => begin(target.value)}
          options={[
            ['', 'Scratch'],
            ...templates.map(({ id, version }) => [id, `${id} (version ${version})`] as const),
          ]}
        />
        {(Object.keys(SWITCHES) as (keyof typeof SWITCHES)[]).map((key) => (
          <Checkbox
            key={key}
            label={SWITCHES[key]}
            checked={plan[key] ?? false}
            onChange={({ target }) => setPlan({ ...plan, [key]: target.checked })}
          />
        ))}
      </div>
      <StepsEditor plan={plan} onChange={setPlan} />
      <RulesEditor plan={plan} onChange={setPlan} />
      <Preview plan={plan} />
      <Card title="What is to be approved">
        <Form submit="Start the cycle" onSubmit={start}>
          <div className="fields">
            <Field label="Part numbers, with commas between" name="items" required />
            <Field label="Version" name="version" />
            <Field label="Title (optional)" name="title" maxLength={200} />
          </div>
        </Form>
      </Card>
    </Page>
  );
}

/** Previews the plan with the server's own rules, so that a deadlock shows before the cycle is started. */
function Preview({ plan }: { plan: Plan }): ReactNode {
  const [body, setBody] = useState(plan);
  const [selectedId, setSelectedId] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setBody(plan), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [plan]);
  const { data, error } = useQuery({
    queryKey: ['preview', body],
    queryFn: () => callApi('previewCycle', { body }),
    placeholderData: keepPreviousData,
  });
  const named = (id: string): string => plan.approvals.find((step) => step.id === id)?.purpose || id;
  if (error || !data)
    return <ErrorMessage error={error && { message: error.message.replace(/step-\d+/g, named) }} />;
  const empty = data.reasons
    .filter(({ code }) => code === 'no_approver')
    .map(({ code, message }) => ({ code, message }));
  return (
    <>
      {data.approvals.length > 1 && <Graph cycle={data} selectedId={selectedId} onSelect={setSelectedId} />}
      {empty.length > 0 && (
        <Card title="As it stands, it cannot finish">
          <Reasons reasons={empty} />
        </Card>
      )}
    </>
  );
}
