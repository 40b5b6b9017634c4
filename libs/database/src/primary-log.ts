import type { mongo } from 'mongoose';
import type { Logger } from '#runtime';

/** Logs when the client loses MongoDB's primary, and when it finds one. */
export function logPrimaryChanges(client: mongo.MongoClient, logger: Logger): void {
  client.on('topologyDescriptionChanged', ({ previousDescription, newDescription }) => {
    const [before, now] = [primaryIn(previousDescription), primaryIn(newDescription)];
    if (before === now || newDescription.servers.size === 0) return;
    if (now !== undefined) logger.info('MongoDB has a primary', { primary: now });
    else {
      const reason = newDescription.servers.get(before ?? '')?.error?.message ?? 'it has stepped down';
      logger.warn('MongoDB has no primary', { previous: before, reason });
    }
  });
}

function primaryIn({ servers }: mongo.TopologyDescription): string | undefined {
  return [...servers.values()].find(({ isWritable }) => isWritable)?.address;
}
