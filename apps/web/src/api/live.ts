import { useEffect } from 'react';
import { addressOf } from './client.js';
import { queries } from './queries.js';

const SETTLE_MS = 150;
const RETRY_MS = 5_000;

/** Reads what is shown again whenever the user gets a notice. A hidden tab lets go: browsers allow few connections to one host. */
export function useLiveUpdates(userId: string): void {
  useEffect(() => {
    let stream: EventSource | undefined;
    let settling: number | undefined;
    const refresh = (): void => {
      settling ??= window.setTimeout(() => {
        settling = undefined;
        void queries.invalidateQueries();
      }, SETTLE_MS);
    };
    const attend = (): void => {
      if (document.hidden) return stream?.close();
      if (stream && stream.readyState !== EventSource.CLOSED) return;
      stream = new EventSource(addressOf('streamNotices'));
      stream.onopen = stream.onmessage = refresh;
    };
    attend();
    const retrying = setInterval(attend, RETRY_MS);
    document.addEventListener('visibilitychange', attend);
    return () => {
      document.removeEventListener('visibilitychange', attend);
      clearInterval(retrying);
      clearTimeout(settling);
      stream?.close();
    };
  }, [userId]);
}
