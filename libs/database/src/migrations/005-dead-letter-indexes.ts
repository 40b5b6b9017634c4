import type { Migration } from './runner.js';

export const deadLetterIndexes: Migration = {
  name: '005-dead-letter-indexes',
  async up(db) {
    const fields = ['commandId', 'importToFail', 'announcedAt'];
    await db
      .collection('dead_letters')
      .createIndexes(fields.map((field) => ({ key: { [field]: 1 }, sparse: true })));
  },
};
