import { useState, type ReactNode } from 'react';
import type { Role, User } from '#contracts';
import { callApi } from '../api/client.js';
import { usePagedQuery, useApiQuery } from '../api/queries.js';
import { Badge } from '../ui/badge.js';
import { ConfirmButton } from '../ui/dialog.js';
import { Field, Checkbox, CheckboxGroup, type FormValues } from '../ui/form.js';
import { Card, PagedList } from '../ui/page.js';
import { Table } from '../ui/table.js';
import { NewPassword } from './password.js';
import { Tokens } from './tokens.js';

const ROLES: Record<Role, string> = {
  approver: 'Approver',
  requester: 'Requester',
  quality: 'Quality',
  viewer: 'Viewer',
  integration: 'Integration',
  admin: 'Admin',
};

function userIn({ text, all }: FormValues): Omit<User, 'id' | 'active'> {
  const roles = (Object.keys(ROLES) as Role[]).filter((role) => all('roles').includes(role));
  return { name: text('name'), email: text('email'), roles, parties: all('parties').filter(Boolean) };
}

function UserFields({ user }: { user?: User }): ReactNode {
  const unreached = useApiQuery('getOverview').data?.unreached ?? [];
  const parties = new Map([
    ...(user?.parties ?? []).map((id) => [id, id] as const),
    ...unreached.map(({ party, name }) => [party, `${name} (${party})`] as const),
  ]);
  return (
    <>
      <Field label="Name" name="name" defaultValue={user?.name} required />
      <Field label="Mail address" name="email" type="email" defaultValue={user?.email} required />
      <CheckboxGroup
        label="Roles"
        name="roles"
        options={Object.entries(ROLES)}
        ticked={user?.roles ?? ['approver']}
      />
      {parties.size > 0 && (
        <CheckboxGroup
          label="Signs for these parties from files"
          name="parties"
          options={[...parties]}
          ticked={user?.parties}
        />
      )}
      <Field label="Another party's id (optional)" name="parties" />
    </>
  );
}

export function Users(): ReactNode {
  const users = usePagedQuery('listUsers');
  const [tokensOf, setTokensOf] = useState<string>();
  const adding = (
    <ConfirmButton
      label="Add a user"
      onSubmit={(entries) => callApi('createUser', { body: { id: entries.text('id'), ...userIn(entries) } })}
    >
      <Field label="User id" name="id" required />
      <UserFields />
    </ConfirmButton>
  );
  const actions = (user: User): ReactNode => (
    <div className="row">
      <ConfirmButton
        label="Change"
        title={`Change ${user.name}`}
        onSubmit={(entries) =>
          callApi('changeUser', {
            params: { userId: user.id },
            body: { ...userIn(entries), active: entries.text('active') !== '' },
          })
        }
      >
        <UserFields user={user} />
        <Checkbox label="May sign in" name="active" defaultChecked={user.active} />
      </ConfirmButton>
      <ConfirmButton
        label="Set password"
        title={`Set the password of ${user.name}`}
        onSubmit={({ text }) =>
          callApi('setPassword', { params: { userId: user.id }, body: { password: text('password') } })
        }
      >
        <NewPassword />
      </ConfirmButton>
      {user.oidcAccount && (
        <ConfirmButton
          label="Unpin single sign-on"
          title={`Unpin the single sign-on account of ${user.name}`}
          onSubmit={() => callApi('unpinOidcAccount', { params: { userId: user.id } })}
        >
          <p>Whoever next signs in through the provider as {user.email} becomes this user.</p>
        </ConfirmButton>
      )}
      <button onClick={() => setTokensOf(user.id)}>Tokens</button>
    </div>
  );
  return (
    <>
      {tokensOf && <Tokens userId={tokensOf} />}
      <Card title="Users" actions={adding}>
        <PagedList from={users} empty="There is no user.">
          {(rows) => (
            <Table
              rows={rows}
              columns={{
                User: ({ id, name, email, active }) => (
                  <>
                    <strong>{name}</strong> {!active && <Badge state="off" />}
                    <div className="small quiet">{[id, email].filter(Boolean).join(', ')}</div>
                  </>
                ),
                Roles: ({ roles }) => roles.map((role) => ROLES[role]).join(', '),
                Parties: ({ parties }) =>
                  parties.map((id) => (
                    <div key={id}>
                      <code>{id}</code>
                    </div>
                  )),
                Actions: actions,
              }}
            />
          )}
        </PagedList>
      </Card>
    </>
  );
}
