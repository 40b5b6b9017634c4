import type { ReactNode } from 'react';
import type { Preferences as Saved } from '#contracts';
import { callApi } from '../api/client.js';
import { useApiQuery } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { SelectField, Field, Form, CheckboxGroup, type FormValues } from '../ui/form.js';
import { Card, Loaded } from '../ui/page.js';

type OptionalKind = Saved['muted'][number];

const KINDS: Record<OptionalKind, string> = {
  your_turn: 'My turn',
  reminder: 'Reminders',
  overdue: 'Overdue',
  escalated: 'Escalations',
  turn_ended: 'No longer needed',
  decided: 'Decided',
  stalled: 'Stalled',
  reopened: 'Reopened',
  concession_expiring: 'Concession expiring',
  coverage_lost: 'Cover lost',
  import_failed: 'Import failed',
  hold_placed: 'On hold',
  hold_lifted: 'Hold lifted',
  rejection_held: 'My rejection became a hold',
  cancelled: 'Cancelled',
  accepted: 'File accepted',
};

export function Preferences(): ReactNode {
  const params = { userId: useSession().user.id };
  const preferences = useApiQuery('getPreferences', { params });
  const save = ({ text, all }: FormValues): Promise<unknown> =>
    callApi('setPreferences', {
      params,
      body: {
        channels: (['mail', 'live'] as const).filter((channel) => all('channels').includes(channel)),
        muted: (Object.keys(KINDS) as OptionalKind[]).filter((kind) => !all('kinds').includes(kind)),
        timeZone: text('timeZone'),
        quietHours: text('from') || text('to') ? { from: text('from'), to: text('to') } : null,
        digestAt: text('digestAt') || null,
      },
    });
  return (
    <Card title="How you are told">
      <Loaded from={preferences}>
        {({ channels, muted, timeZone, quietHours, digestAt }) => (
          <Form submit="Save" done="Saved." onSubmit={save}>
            <CheckboxGroup
              label="Channels"
              name="channels"
              ticked={channels}
              options={[
                ['mail', 'By mail'],
                ['live', 'Live in this app'],
              ]}
            />
            <CheckboxGroup
              label="Mail me about"
              name="kinds"
              options={Object.entries(KINDS)}
              ticked={Object.keys(KINDS).filter((kind) => !muted.some((one) => one === kind))}
            />
            <div className="fields">
              <SelectField
                label="Time zone"
                name="timeZone"
                defaultValue={timeZone}
                options={[...new Set([timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])].map(
                  (zone) => [zone, zone],
                )}
              />
              <Field label="No mail from" name="from" type="time" defaultValue={quietHours?.from} />
              <Field label="No mail until" name="to" type="time" defaultValue={quietHours?.to} />
              <Field label="One mail a day, at" name="digestAt" type="time" defaultValue={digestAt ?? ''} />
            </div>
          </Form>
        )}
      </Loaded>
    </Card>
  );
}
