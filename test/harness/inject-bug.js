// Loaded into a service with --import. While the file BUG_FILE exists, storing any command throws a TypeError.
import { existsSync } from 'node:fs';
import { HistoryRepository } from '../../dist/libs/database/src/history/history.repository.js';

const { commit } = HistoryRepository.prototype;
HistoryRepository.prototype.commit = function (...given) {
  if (existsSync(process.env.BUG_FILE)) throw new TypeError('an injected bug');
  return commit.apply(this, given);
};
