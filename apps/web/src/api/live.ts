import { useEffect } from 'react';
import { urlOf } from './client.js';
import { queryClient } from './queries.js';

const DEBOUNCE_MS = 150;
const RETRY_MS = 5_000;

/**
 * Refetches the visible queries whenever the user gets a notice. A hidden tab closes its stream, since browsers
 * allow only a few connections to one host.
 */
export function useLiveUpdates(userId: string): void {
  useEffect(() => {
    let stream: EventSource | undefined;
    let debounceTimer: number | undefined;
    const refresh = (): void => {
      debounceTimer ??= window.setTimeout(() => {
        debounceTimer = undefined;
        void queryClient.invalidateQueries();
      }, DEBOUNCE_MS);
    };
    const syncConnection = (): void => {
      if (document.hidden) return stream?.close();
      if (stream && stream.readyState !== EventSource.CLOSED) return;
      stream = new EventSource(urlOf('streamNotices'));
      stream.onopen = stream.onmessage = refresh;
    };
    syncConnection();
    const retryTimer = setInterval(syncConnection, RETRY_MS);
    document.addEventListener('visibilitychange', syncConnection);
    return () => {
      document.removeEventListener('visibilitychange', syncConnection);
      clearInterval(retryTimer);
      clearTimeout(debounceTimer);
      stream?.close();
    };
  }, [userId]);
}
