import type { Migration } from './runner.js';

export const userRolesIndex: Migration = {
  name: '007-user-roles-index',
  async up(db) {
    await db.collection('users').createIndexes([{ key: { roles: 1 } }]);
  },
};
