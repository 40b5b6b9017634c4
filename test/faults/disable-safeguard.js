// Loaded with --import. Removes the safeguard named in DISABLED_SAFEGUARD, to test that the checker notices.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import mongoose from 'mongoose';
import { HistoryRepository } from '../../dist/libs/database/src/history/history.repository.js';

if (process.env.DISABLED_SAFEGUARD === 'dedupe') {
  HistoryRepository.prototype.findUnhandled = async (requests) => {
    const seen = new Set();
    return requests.map((request) =>
      seen.size < seen.add(request.entryId).size ? request : { ...request, entryId: randomUUID() },
    );
  };
} else {
  const { commit } = HistoryRepository.prototype;
  const { bulkWrite } = mongoose.mongo.Collection.prototype;
  // The pause widens the race, which is rare when replicas take turns on few cores.
  HistoryRepository.prototype.commit = function (...given) {
    return sleep(Math.random() * 40).then(() => commit.apply(this, given));
  };
  mongoose.mongo.Collection.prototype.bulkWrite = function (writes, options) {
    for (const { updateOne, replaceOne } of writes) delete (updateOne ?? replaceOne)?.filter['head.sequence'];
    return bulkWrite.call(this, writes, options);
  };
}
