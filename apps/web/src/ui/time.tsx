import type { ReactNode } from 'react';
import { endOf, startOf } from '#domain/browser';
import { Badge } from './badge.js';

const DATE_FORMAT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });
const DATE_TIME_FORMAT = new Intl.DateTimeFormat('en-GB', {
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
});
const RELATIVE_FORMAT = new Intl.RelativeTimeFormat('en');

/** Formats a time in the user's zone. A date with no time is formatted in UTC, so it is the same in every zone. */
export function formatTime(at: string): string {
  return Number.isNaN(startOf(at))
    ? at
    : (at.includes('T') ? DATE_TIME_FORMAT : DATE_FORMAT).format(startOf(at));
}

export function Timestamp({ at }: { at: string | null | undefined }): ReactNode {
  return at ? <time dateTime={at}>{formatTime(at)}</time> : <span className="quiet">No date</span>;
}

export function RelativeTime({ at }: { at: string }): ReactNode {
  const minutes = Math.round((startOf(at) - Date.now()) / 60_000);
  const [size, unit] =
    Math.abs(minutes) >= 2880
      ? ([1440, 'day'] as const)
      : Math.abs(minutes) >= 120
        ? ([60, 'hour'] as const)
        : ([1, 'minute'] as const);
  return (
    <time dateTime={at} title={formatTime(at)}>
      {minutes === 0 ? 'just now' : RELATIVE_FORMAT.format(Math.round(minutes / size), unit)}
    </time>
  );
}

export function DueDate({ at }: { at: string | null }): ReactNode {
  if (at === null) return null;
  return endOf(at) < Date.now() ? (
    <Badge state="overdue">
      Overdue since <Timestamp at={at} />
    </Badge>
  ) : (
    <span className="quiet">
      Due <Timestamp at={at} />
    </span>
  );
}

export function Period({ from, to }: { from: string; to: string | null }): ReactNode {
  return (
    <>
      <Timestamp at={from} />{' '}
      {to ? (
        <>
          to <Timestamp at={to} />
        </>
      ) : (
        'onwards'
      )}
    </>
  );
}
