import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { InboxEntry } from '#contracts';
import { Checkbox } from '../ui/form.js';
import { cyclePath, ItemLinks } from '../ui/links.js';
import { Page, PagedList } from '../ui/page.js';
import { RelativeTime, DueDate } from '../ui/time.js';
import { SignButtons } from './signing.js';
import { nameOfTurn, useInbox } from './turns.js';

/** A turn's key for selection. It includes the round and content hash, so a turn that changes is deselected. */
const keyOf = ({ cycleId, approvalId, party, round, contentHash }: InboxEntry): string =>
  JSON.stringify([cycleId, approvalId, party.id, round, contentHash]);

export function InboxPage(): ReactNode {
  const inbox = useInbox();
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const toggle = (key: string): void =>
    setTicked(ticked.includes(key) ? ticked.filter((one) => one !== key) : [...ticked, key]);
  return (
    <Page title="Inbox" lead="What waits for your signature, most urgent first.">
      <PagedList from={inbox} empty="Nothing waits for you. Your next turn will show here as it begins.">
        {(turns) => {
          const chosen = turns.filter((turn) => ticked.includes(keyOf(turn)));
          return (
            <div className="card flush">
              <div className="spread toolbar">
                <Checkbox
                  label={chosen.length > 0 ? `${chosen.length} selected` : 'Select all'}
                  checked={chosen.length === turns.length}
                  onChange={({ target }) => setTicked(target.checked ? turns.map(keyOf) : [])}
                />
                {chosen.length > 0 && <SignButtons turns={chosen} label="Sign the selected" />}
              </div>
              <ul className="turns">
                {turns.map((turn) => (
                  <li key={keyOf(turn)}>
                    <input
                      type="checkbox"
                      aria-label={`Select ${nameOfTurn(turn)}`}
                      checked={chosen.includes(turn)}
                      onChange={() => toggle(keyOf(turn))}
                    />
                    <div className="grow">
                      <Link className="title" href={cyclePath(turn.cycleId, turn.approvalId)}>
                        {nameOfTurn(turn)}
                      </Link>
                      <ItemLinks items={turn.items} max={3} />
                      <div className="row small">
                        <DueDate at={turn.dueAt} />
                        <span className="quiet">
                          Asked <RelativeTime at={turn.since} />
                          {turn.onBehalfOf && `, in place of ${turn.onBehalfOf.name}`}
                        </span>
                      </div>
                    </div>
                    <SignButtons turns={[turn]} label={nameOfTurn(turn)} />
                  </li>
                ))}
              </ul>
            </div>
          );
        }}
      </PagedList>
    </Page>
  );
}
