/**
 * Returns the faults of Kafka and MongoDB by name. Each resolves once its servers are running again, to a note on
 * what it has measured, if anything.
 */
export function serverFaults(cluster, observer, random) {
  const { brokers, members } = cluster;
  const anyOf = (servers) => servers[Math.floor(random() * servers.length)];
  const restart = (server, signal) => server.stop(signal).then(() => server.start());
  const whileFrozen = async (servers, watch) => {
    const logged = observer.watchLogs();
    for (const server of servers) server.signal('SIGSTOP');
    try {
      return await watch(logged);
    } finally {
      for (const server of servers) server.signal('SIGCONT');
    }
  };
  const outage = async (servers, check) => {
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    await observer.untilFailing(check);
    await Promise.all(servers.map((server) => server.start()));
  };
  const timeRecovery = async (since) => {
    const start = performance.now();
    const seconds = () => ((performance.now() - start) / 1000).toFixed(1);
    const deciding = await observer.untilDeciding().then(seconds);
    return `deciding ${deciding} s and recovered ${await observer.untilRecovered().then(seconds)} s after ${since}`;
  };
  return {
    'kill -9 a broker': () => restart(anyOf(brokers), 'SIGKILL'),
    'restart a broker': () => restart(anyOf(brokers), 'SIGTERM'),
    'freeze a broker'() {
      const broker = anyOf(brokers);
      return whileFrozen([broker], async (logged) => {
        const note = await timeRecovery('the freeze');
        await logged('a Kafka broker does not answer', broker.address);
        return note;
      });
    },
    'freeze two brokers'() {
      const spared = anyOf(brokers);
      return whileFrozen(
        brokers.filter((broker) => broker !== spared),
        () => observer.untilFailing('kafka'),
      );
    },
    'kill -9 all brokers': () => outage(brokers, 'kafka'),
    async 'kill -9 the primary'() {
      const primary = await cluster.primaryAmong();
      await observer.checkLastWriteSurvives(() => primary.stop('SIGKILL'));
      await primary.start();
    },
    'restart a member': () => restart(anyOf(members), 'SIGTERM'),
    async 'freeze the primary'() {
      const frozen = await cluster.primaryAmong();
      return whileFrozen([frozen], async (logged) => {
        const elected = await cluster.primaryAmong(members.filter((member) => member !== frozen));
        const note = await timeRecovery('the election');
        await logged('MongoDB has no primary', frozen.address);
        await logged('MongoDB has a primary', elected.address);
        return note;
      });
    },
    'kill -9 all members': () => outage(members, 'mongodb'),
  };
}
