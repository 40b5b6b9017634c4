import { setTimeout as sleep } from 'node:timers/promises';
import mongoose from 'mongoose';

interface ReplicaSetConfig {
  _id: string;
  version: number;
  members: { _id: number; host: string }[];
}

/** Makes a `mongod` that was started with `--replSet local` the primary of a set of one, whatever port it had before. */
export async function becomePrimary(host: string): Promise<void> {
  const client = await mongoose.mongo.MongoClient.connect(`mongodb://${host}/?directConnection=true`, {
    heartbeatFrequencyMS: 500,
  });
  try {
    const admin = client.db('admin');
    const stored = await client.db('local').collection<ReplicaSetConfig>('system.replset').findOne();
    const config = { _id: 'local', version: (stored?.version ?? 0) + 1, members: [{ _id: 0, host }] };
    let configured = stored?.members[0]?.host === host;
    for (let tries = 1; !(await admin.command({ hello: 1 })).isWritablePrimary; tries++) {
      if (tries > 1200) throw new Error('MongoDB did not become primary');
      // Until it has recovered its data, it refuses a new configuration.
      configured ||= await admin
        .command(stored ? { replSetReconfig: config, force: true } : { replSetInitiate: config })
        .then(
          () => true,
          () => false,
        );
      await sleep(50);
    }
  } finally {
    await client.close();
  }
}
