import { Socket } from 'node:net';
import type { ISocketFactory } from 'kafkajs';
import type { Logger } from '#runtime';
import { openSocket } from './broker-probe.js';

const TICK_MS = 1_000;
/** How long a broker may leave all requests unanswered before it is probed. An idle fetch takes 2.5 s. */
const SILENT_TICKS = 4;
/** An unreachable broker that no client has asked for in this time has left the cluster, and is probed no more. */
const FORGET_TICKS = 3_600;

interface Broker {
  readonly address: string;
  /** For each open socket, the number of bytes that had been written when its last answer arrived. */
  readonly sockets: Map<Socket, number>;
  silentTicks: number;
  unusedTicks: number;
  probing: boolean;
  /** Why the broker counts as unreachable, if it does. */
  failure?: string;
}

/**
 * Detects a broker that has stopped answering, closes the connections to it, and refuses new ones until it answers
 * again. kafkajs fails over from a broker that refuses connections, but waits minutes for one that is frozen or cut
 * off. Silence is counted in timer ticks, so that a pause of this process is not taken for a broker's.
 */
export class BrokerMonitor {
  private readonly brokers = new Map<string, Broker>();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();

  constructor(
    private readonly probe: (address: string) => Promise<string | undefined>,
    private readonly logger: Logger,
  ) {}

  readonly socketFactory: ISocketFactory = (options) => {
    const broker = this.brokerAt(`${options.host}:${options.port}`);
    broker.unusedTicks = 0;
    if (broker.failure !== undefined) return withoutUnref(new Socket().destroy(refusalFor(broker)));
    const socket = openSocket(options);
    broker.sockets.set(socket, 0);
    return socket
      .on('data', () => {
        broker.sockets.set(socket, socket.bytesWritten);
        broker.silentTicks = 0;
      })
      .on('error', () => void this.check(broker))
      .on('close', () => broker.sockets.delete(withoutUnref(socket)));
  };

  isReachable(address: string): boolean {
    return this.brokers.get(address)?.failure === undefined;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private brokerAt(address: string): Broker {
    const known = this.brokers.get(address);
    const broker = known ?? { address, sockets: new Map(), silentTicks: 0, unusedTicks: 0, probing: false };
    this.brokers.set(address, broker);
    return broker;
  }

  private tick(): void {
    for (const broker of this.brokers.values()) {
      if (broker.failure !== undefined && ++broker.unusedTicks > FORGET_TICKS)
        this.brokers.delete(broker.address);
      const awaited = [...broker.sockets].some(
        ([socket, answered]) => answered === 0 || socket.bytesWritten > answered,
      );
      if (awaited || broker.probing) broker.silentTicks++;
      if (broker.failure !== undefined || broker.silentTicks >= SILENT_TICKS) void this.check(broker);
    }
  }

  private async check(broker: Broker): Promise<void> {
    if (broker.probing) return;
    broker.probing = true;
    const silentBefore = ++broker.silentTicks;
    const failure = await this.probe(broker.address);
    const answeredMeanwhile = broker.silentTicks < silentBefore;
    broker.probing = false;
    broker.silentTicks = 0;
    if (failure === undefined && broker.failure !== undefined)
      this.logger.info('a Kafka broker answers again', { broker: broker.address });
    if (failure === undefined) broker.failure = undefined;
    else if (broker.failure === undefined && !answeredMeanwhile) {
      this.logger.warn('a Kafka broker does not answer', { broker: broker.address, reason: failure });
      broker.failure = failure;
      for (const socket of broker.sockets.keys()) socket.destroy(refusalFor(broker));
    }
  }
}

/** kafkajs looks for another broker only after an error with this code. */
function refusalFor({ address, failure }: Broker): Error {
  return Object.assign(new Error(`${address} does not answer (${failure})`), { code: 'ECONNREFUSED' });
}

/** kafkajs calls `unref` at each disconnect. On a closed socket, Node would add a listener each time, and warn of a leak. */
function withoutUnref(closed: Socket): Socket {
  return Object.assign(closed, { unref: () => closed });
}
