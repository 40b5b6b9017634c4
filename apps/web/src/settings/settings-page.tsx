import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../api/session.js';
import { Empty, Page } from '../ui/page.js';
import { DeadLetters } from './dead-letters.js';
import { Delegations } from './delegations.js';
import { Password } from './password.js';
import { Preferences } from './preferences.js';
import { Tokens } from './tokens.js';
import { Users } from './users.js';
import { Webhooks } from './webhooks.js';

export function SettingsPage({ section = '' }: { section?: string }): ReactNode {
  const { user } = useSession();
  const sections: [path: string, name: string, content: ReactNode][] = [
    [
      '',
      'Notices',
      <>
        <Preferences />
        <Delegations />
      </>,
    ],
    [
      'access',
      'Access',
      <>
        <Password />
        <Tokens userId={user.id} />
      </>,
    ],
  ];
  if (user.roles.includes('admin'))
    sections.push(
      ['users', 'Users', <Users />],
      ['webhooks', 'Webhooks', <Webhooks />],
      ['dead-letters', 'Dead letters', <DeadLetters />],
    );
  return (
    <Page title="Settings">
      <nav className="tabs" aria-label="Settings">
        {sections.map(([path, name]) => (
          <Link
            key={path}
            href={path ? `/settings/${path}` : '/settings'}
            aria-current={path === section ? 'page' : undefined}
          >
            {name}
          </Link>
        ))}
      </nav>
      {sections.find(([path]) => path === section)?.[2] ?? <Empty>There are no such settings for you.</Empty>}
    </Page>
  );
}
