import type { mongo } from 'mongoose';

/**
 * A backup holds nothing of Kafka, so the imports that it caught half way start again, as a new attempt.
 * What they had already stored is then dropped as a repeat.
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
