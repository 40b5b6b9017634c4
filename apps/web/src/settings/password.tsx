import type { ReactNode } from 'react';
import { callApi } from '../api/client.js';
import { useSession } from '../api/session.js';
import { Field, Form } from '../ui/form.js';
import { Card } from '../ui/page.js';

export function NewPassword(): ReactNode {
  return (
    <Field
      label="New password"
      name="password"
      type="password"
      autoComplete="new-password"
      minLength={12}
      required
      hint="At least 12 characters."
    />
  );
}

export function Password(): ReactNode {
  const { user, hasPassword } = useSession();
  return (
    <Card title="Password">
      {!hasPassword && !user.roles.includes('admin') ? (
        <p>You have no password. An admin can set your first one.</p>
      ) : (
        <Form
          submit="Set the password"
          done="Set. Your other sessions have ended."
          onSubmit={({ text }) =>
            callApi('setPassword', {
              params: { userId: user.id },
              body: { password: text('password'), current: text('current') || undefined },
            })
          }
        >
          {hasPassword && (
            <Field
              label="Current password"
              name="current"
              type="password"
              autoComplete="current-password"
              required
            />
          )}
          <NewPassword />
        </Form>
      )}
    </Card>
  );
}
