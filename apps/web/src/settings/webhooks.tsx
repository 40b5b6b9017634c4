import { useState, type ReactNode } from 'react';
import type { Webhook } from '#contracts';
import { callApi } from '../api/client.js';
import { usePagedQuery } from '../api/queries.js';
import { Badge } from '../ui/badge.js';
import { ConfirmButton, SecretDialog } from '../ui/dialog.js';
import { SelectField, Field, type FormValues } from '../ui/form.js';
import { Card, PagedList } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { Timestamp } from '../ui/time.js';
import { pluralize, splitList } from '../ui/text.js';

const FORMATS: Record<Webhook['format'], string> = {
  standard: 'CloudEvents, signed',
  slack: 'Slack',
  teams: 'Teams',
};

export function Webhooks(): ReactNode {
  const webhooks = usePagedQuery('listWebhooks');
  const [secret, setSecret] = useState('');
  const [logged, setLogged] = useState<Webhook>();
  const show = (answer: { secret: string }): void => setSecret(answer.secret);
  const add = ({ text }: FormValues): Promise<void> =>
    callApi('createWebhook', {
      body: {
        url: text('url'),
        types: splitList(text('types')),
        format: text('format') as Webhook['format'],
      },
    }).then(show);
  const actions = (webhook: Webhook): ReactNode => {
    const params = { webhookId: webhook.id };
    return (
      <div className="row">
        <button onClick={() => setLogged(webhook)}>Deliveries</button>
        <ConfirmButton
          label={webhook.enabled ? 'Switch off' : 'Switch on'}
          onSubmit={() => callApi('changeWebhook', { params, body: { enabled: !webhook.enabled } })}
        >
          <p>{webhook.url}</p>
        </ConfirmButton>
        <ConfirmButton
          label="New secret"
          onSubmit={() => callApi('rotateSecret', { params, body: {} }).then(show)}
        >
          <p>The old secret also signs for 24 hours.</p>
        </ConfirmButton>
        <ConfirmButton
          label="Remove"
          onSubmit={() => callApi('deleteWebhook', { params }).then(() => setLogged(undefined))}
        >
          <p>{webhook.url}</p>
        </ConfirmButton>
      </div>
    );
  };
  const adding = (
    <ConfirmButton label="Add a webhook" onSubmit={add}>
      <Field label="URL" name="url" type="url" required />
      <Field
        label="Types of event (optional)"
        name="types"
        hint="Such as cycle.status-changed, concession.*"
      />
      <SelectField label="Format" name="format" options={Object.entries(FORMATS)} />
    </ConfirmButton>
  );
  return (
    <>
      <Card title="Webhooks" actions={adding}>
        <SecretDialog title="The signing secret" value={secret} onClose={() => setSecret('')} />
        <PagedList from={webhooks} empty="No webhook. Add one to tell another system what happens here.">
          {(rows) => (
            <Table
              rows={rows}
              columns={{
                URL: ({ url }) => <code>{url}</code>,
                Events: ({ types }) => types.join(', ') || 'All',
                State: ({ enabled }) => <Badge state={enabled ? 'on' : 'off'} />,
                Actions: actions,
              }}
            />
          )}
        </PagedList>
      </Card>
      {logged && <Deliveries webhook={logged} />}
    </>
  );
}

function Deliveries({ webhook: { id: webhookId, url } }: { webhook: Webhook }): ReactNode {
  const deliveries = usePagedQuery('listDeliveries', { params: { webhookId } }, { refetchInterval: 3_000 });
  return (
    <Card title={`Deliveries to ${url}`}>
      <PagedList from={deliveries} empty="Nothing has been sent yet.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Event: ({ type }) => type,
              Time: ({ createdAt }) => <Timestamp at={createdAt} />,
              State: ({ state }) => <Badge state={state} />,
              Attempts: ({ attempts }) =>
                [pluralize(attempts.length, 'attempt'), attempts.at(-1)?.error ?? attempts.at(-1)?.status]
                  .filter(Boolean)
                  .join(': '),
              Actions: ({ id }) => (
                <ConfirmButton
                  label="Send again"
                  onSubmit={() => callApi('redeliver', { params: { webhookId, deliveryId: id } })}
                />
              ),
            }}
          />
        )}
      </PagedList>
    </Card>
  );
}
