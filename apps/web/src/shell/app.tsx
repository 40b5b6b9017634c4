import type { ReactNode } from 'react';
import { Route, Switch, useLocation } from 'wouter';
import { useLiveUpdates } from '../api/live.js';
import { SessionContext, useSession, useSessionQuery } from '../api/session.js';
import { CyclePage } from '../cycle/cycle-page.js';
import { OverviewPage } from '../cycle/overview-page.js';
import { RecordPage } from '../cycle/record-page.js';
import { SearchPage } from '../cycle/search-page.js';
import { ImportsPage } from '../imports/imports-page.js';
import { InboxPage } from '../inbox/inbox-page.js';
import { SigningProvider } from '../inbox/signing.js';
import { ItemPage } from '../item/item-page.js';
import { NewCyclePage } from '../new-cycle/new-cycle-page.js';
import { ApiPage } from '../reference/api-page.js';
import { SettingsPage } from '../settings/settings-page.js';
import { Empty, Loaded, Page } from '../ui/page.js';
import { PeopleList } from '../ui/people.js';
import { Navigation } from './navigation.js';
import { SignInPage } from './sign-in-page.js';

export function App(): ReactNode {
  const query = useSessionQuery();
  const { data: session } = query;
  if (!session?.user)
    return (
      <main className="doorway">
        <Loaded from={query}>{({ oidc }) => <SignInPage oidc={oidc} />}</Loaded>
      </main>
    );
  return (
    <SessionContext value={{ ...session, user: session.user }}>
      <Workspace key={session.user.id} />
    </SessionContext>
  );
}

function Workspace(): ReactNode {
  useLiveUpdates(useSession().user.id);
  useLocation();
  // The id is decoded here, since it may hold any character and the router decodes only some.
  const cycleId = decodeURIComponent(location.pathname.split('/')[2] ?? '');
  return (
    <div className="shell">
      <a className="skip" href="#content">
        Skip to the content
      </a>
      <Navigation />
      <main id="content">
        <SigningProvider>
          <Switch>
            <Route path="/">
              <InboxPage />
            </Route>
            <Route path="/overview">
              <OverviewPage />
            </Route>
            <Route path="/cycles">
              <SearchPage />
            </Route>
            <Route path="/cycles/:id">
              <CyclePage key={cycleId} cycleId={cycleId} />
            </Route>
            <Route path="/cycles/:id/record">
              <RecordPage cycleId={cycleId} />
            </Route>
            <Route path="/new">
              <NewCyclePage />
            </Route>
            <Route path="/imports">
              <ImportsPage />
            </Route>
            <Route path="/items">
              <ItemPage />
            </Route>
            <Route path="/settings/:section?">{({ section }) => <SettingsPage section={section} />}</Route>
            <Route path="/api">
              <ApiPage />
            </Route>
            <Route>
              <Page title="Not found">
                <Empty>There is no page at this address.</Empty>
              </Page>
            </Route>
          </Switch>
        </SigningProvider>
        <PeopleList />
      </main>
    </div>
  );
}
