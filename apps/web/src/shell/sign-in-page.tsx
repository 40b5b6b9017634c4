import type { ReactNode } from 'react';
import { urlOf, callApi } from '../api/client.js';
import { Field, Form } from '../ui/form.js';
import { ErrorMessage } from '../ui/page.js';
import logo from './logo.svg';

const FAILURES = new Map([
  ['link', 'this link has expired, or was not copied whole'],
  ['no-user', 'no user here has the mail address that your provider confirmed: ask an admin to add you'],
  [
    'other-account',
    'the user with your mail address has signed in with another account before: ask an admin to unpin it',
  ],
  ['provider', 'the sign-in through your provider did not work: try again'],
]);

export function SignInPage({ oidc }: { oidc: boolean }): ReactNode {
  const message = FAILURES.get(new URLSearchParams(location.search).get('failed') ?? '');
  return (
    <div className="card stack">
      <h1 className="brand">
        <img src={logo} alt="" width={30} height={30} />
        Sign in to Countersign
      </h1>
      <ErrorMessage error={message ? { message } : null} />
      {oidc && (
        <a
          className="button"
          href={urlOf('startOidc', { query: { next: location.pathname + location.search } })}
        >
          Use single sign-on
        </a>
      )}
      <Form
        submit="Sign in"
        onSubmit={({ text }) =>
          callApi('signInWithPassword', { body: { user: text('user').trim(), password: text('password') } })
        }
      >
        <Field
          label="User or mail address"
          name="user"
          autoComplete="username"
          autoCapitalize="none"
          required
        />
        <Field
          label="Password"
          name="password"
          type="password"
          autoComplete="current-password"
          required
          hint="An admin sets your first password, or a forgotten one."
        />
      </Form>
    </div>
  );
}
