import type { Migration } from './runner.js';

export const oidcAccounts: Migration = {
  name: '006-oidc-accounts',
  async up(db) {
    await db
      .collection('users')
      .createIndex({ 'oidcAccount.subject': 1, 'oidcAccount.issuer': 1 }, { unique: true, sparse: true });
  },
};
