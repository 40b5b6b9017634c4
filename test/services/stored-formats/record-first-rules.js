// node test/services/stored-formats/record-first-rules.js, on a release with stored format 1: records data for which
// that release answered "approved" and today's rules do not.
import { withLocalServers } from '../../bench/servers.js';
import { countersign } from '../../harness/cli.js';
import { approval } from '../../harness/client.js';
import { Instance } from '../../harness/instance.js';

await withLocalServers(async () => {
  const app = await Instance.start();
  try {
    const { create, post, read } = app.admin;
    const chief = await app.user('chief');
    const decide = async (id, purpose, item, decision, more) => {
      await create({
        id,
        approvals: [approval('a', ['chief'], { purpose, items: [{ id: item }], ...more })],
      });
      await chief.sign(id, 'a', { decision });
    };
    const items = ['WITHDRAWN', 'REOPENED', 'CASE', 'AIRCRAFT', 'GOOD'];
    for (const item of items) await decide(`release-${item}`, 'Release', item, 'approve');
    for (const item of ['WITHDRAWN', 'REOPENED', 'case '])
      await decide(`stress-${item.trim()}`, 'Stress', item, 'reject');
    await post('/v1/cycles/stress-REOPENED/approvals/a/reopen');
    for (const item of ['WITHDRAWN', 'REOPENED'])
      await post(`/v1/cycles/stress-${item}/approvals/a/withdraw`);
    await decide('concession', 'Bore', 'HINGE', 'approve', {
      concession: { restrictedItems: [{ id: 'AIRCRAFT' }] },
    });
    await post('/v1/cycles/concession/approvals/a/amend', { concession: {} });
    for (const item of items) console.log(item, (await read(`/v1/items/status?id=${item}`)).status);
    console.log(
      (await countersign(['backup', `${import.meta.dirname}/first-rules.gz`, '--data', app.folder])).stdout,
    );
  } finally {
    await app.close();
  }
});
