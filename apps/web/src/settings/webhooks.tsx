import { useState, type ReactNode } from 'react';
import type { Webhook } from '#contracts';
import { call } from '../api/client.js';
import { usePages } from '../api/queries.js';
import { Badge } from '../ui/badge.js';
import { Ask, Secret } from '../ui/dialog.js';
import { Choice, Field, type Entries } from '../ui/form.js';
import { Card, Pages } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { When } from '../ui/time.js';
import { counted, listIn } from '../ui/text.js';

const FORMATS: Record<Webhook['format'], string> = {
  standard: 'CloudEvents, signed',
  slack: 'Slack',
  teams: 'Teams',
};

export function Webhooks(): ReactNode {
  const webhooks = usePages('listWebhooks');
  const [secret, setSecret] = useState('');
  const [logged, setLogged] = useState<Webhook>();
  const show = (answer: { secret: string }): void => setSecret(answer.secret);
  const add = ({ text }: Entries): Promise<void> =>
    call('createWebhook', {
      body: { url: text('url'), types: listIn(text('types')), format: text('format') as Webhook['format'] },
    }).then(show);
  const actions = (webhook: Webhook): ReactNode => {
    const params = { webhookId: webhook.id };
    return (
      <div className="row">
        <button onClick={() => setLogged(webhook)}>Deliveries</button>
        <Ask
          label={webhook.enabled ? 'Switch off' : 'Switch on'}
          onSubmit={() => call('changeWebhook', { params, body: { enabled: !webhook.enabled } })}
        >
          <p>{webhook.url}</p>
        </Ask>
        <Ask label="New secret" onSubmit={() => call('rotateSecret', { params, body: {} }).then(show)}>
          <p>The old secret also signs for 24 hours.</p>
        </Ask>
        <Ask
          label="Remove"
          onSubmit={() => call('deleteWebhook', { params }).then(() => setLogged(undefined))}
        >
          <p>{webhook.url}</p>
        </Ask>
      </div>
    );
  };
  const adding = (
    <Ask label="Add a webhook" onSubmit={add}>
      <Field label="URL" name="url" type="url" required />
      <Field
        label="Types of event (optional)"
        name="types"
        hint="Such as cycle.status-changed, concession.*"
      />
      <Choice label="Format" name="format" options={Object.entries(FORMATS)} />
    </Ask>
  );
  return (
    <>
      <Card title="Webhooks" actions={adding}>
        <Secret title="The signing secret" value={secret} onClose={() => setSecret('')} />
        <Pages from={webhooks} empty="No webhook. Add one to tell another system what happens here.">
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
        </Pages>
      </Card>
      {logged && <Deliveries webhook={logged} />}
    </>
  );
}

function Deliveries({ webhook: { id: webhookId, url } }: { webhook: Webhook }): ReactNode {
  const deliveries = usePages('listDeliveries', { params: { webhookId } }, { refetchInterval: 3_000 });
  return (
    <Card title={`Deliveries to ${url}`}>
      <Pages from={deliveries} empty="Nothing has been sent yet.">
        {(rows) => (
          <Table
            rows={rows}
            columns={{
              Event: ({ type }) => type,
              Time: ({ createdAt }) => <When at={createdAt} />,
              State: ({ state }) => <Badge state={state} />,
              Attempts: ({ attempts }) =>
                [counted(attempts.length, 'attempt'), attempts.at(-1)?.error ?? attempts.at(-1)?.status]
                  .filter(Boolean)
                  .join(': '),
              Actions: ({ id }) => (
                <Ask
                  label="Send again"
                  onSubmit={() => call('redeliver', { params: { webhookId, deliveryId: id } })}
                />
              ),
            }}
          />
        )}
      </Pages>
    </Card>
  );
}
