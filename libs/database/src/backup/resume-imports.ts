import type { mongo } from 'mongoose';

/**
 * Restarts the imports that were unfinished at the backup, as new attempts, because a backup holds no Kafka
 * messages. Commands that were already stored are dropped as repeats.
 */
export async function resumeImports(db: mongo.Db): Promise<void> {
  const uploads = db.collection<{ _id: string; attempt: number; unannouncedSince?: Date }>('uploads');
  const unfinished = uploads.aggregate<{ _id: string }>([
    { $lookup: { from: 'imports', localField: '_id', foreignField: '_id', as: 'progress' } },
    { $set: { progress: { $first: '$progress' } } },
    {
      $match: {
        $nor: [
          {
            'progress.state': { $in: ['done', 'failed'] },
            $expr: { $eq: ['$progress.attempt', '$attempt'] },
          },
        ],
      },
    },
    { $project: { _id: 1 } },
  ]);
  for (const { _id } of await unfinished.toArray())
    await uploads.updateOne({ _id }, { $inc: { attempt: 1 }, $set: { unannouncedSince: new Date(0) } });
}
