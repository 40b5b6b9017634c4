import {
  Box,
  Braces,
  Gauge,
  Inbox,
  LogOut,
  Plus,
  Settings,
  SunMoon,
  Upload,
  Workflow,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { callApi } from '../api/client.js';
import { hasRole, useSession } from '../api/session.js';
import { useInbox } from '../inbox/turns.js';
import { SelectField } from '../ui/form.js';
import logo from './logo.svg';
import { switchTheme } from './theme.js';

const LINKS: readonly (readonly [path: string, name: string, icon: LucideIcon, forRequesters?: true])[] = [
  ['/', 'Inbox', Inbox],
  ['/overview', 'Overview', Gauge],
  ['/cycles', 'Cycles', Workflow],
  ['/items', 'Items', Box],
  ['/new', 'New cycle', Plus, true],
  ['/imports', 'Imports', Upload, true],
  ['/settings', 'Settings', Settings],
  ['/api', 'API', Braces, true],
];

export function Navigation(): ReactNode {
  const { user, exampleUsers } = useSession();
  const [here] = useLocation();
  const inbox = useInbox();
  // A full reload clears the previous user's data from memory.
  const switchUser = (id: string): void =>
    void callApi('tryExampleUser', { body: { user: id } }).finally(() => location.reload());
  const signOut = (): void => void callApi('signOut').finally(() => location.assign('/'));
  return (
    <header className="side no-print">
      <div className="brand">
        <img src={logo} alt="" width={26} height={26} />
        Countersign
      </div>
      <nav aria-label="Main">
        {LINKS.filter(([, , , forRequesters]) => !forRequesters || hasRole(user, 'requester')).map(
          ([path, name, Icon]) => (
            <Link
              key={path}
              href={path}
              aria-current={here === path || here.startsWith(`${path}/`) ? 'page' : undefined}
            >
              <Icon aria-hidden size={17} />
              {name}
              {path === '/' && !!inbox.data?.length && (
                <span className="count">
                  {inbox.data.length}
                  {inbox.hasNextPage && '+'}
                </span>
              )}
            </Link>
          ),
        )}
      </nav>
      <div className="account">
        {exampleUsers.length > 0 && (
          <SelectField
            label="Try the example as"
            value={user.id}
            options={[...new Set([user.id, ...exampleUsers])].map((id) => [id, id])}
            onChange={({ target }) => switchUser(target.value)}
          />
        )}
        <div className="row">
          <strong className="grow">{user.name}</strong>
          <button
            className="icon"
            aria-label="Switch between light and dark"
            title="Light or dark"
            onClick={switchTheme}
          >
            <SunMoon size={17} />
          </button>
          <button className="icon" aria-label="Sign out" title="Sign out" onClick={signOut}>
            <LogOut size={17} />
          </button>
        </div>
      </div>
    </header>
  );
}
