import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import kafkajs, { type ISocketFactoryArgs, type KafkaConfig } from 'kafkajs';
import { messageOf } from '#runtime';
import { rootCauseOf } from './kafka-errors.js';

const PROBE_TIMEOUT_MS = 4_000;
const KEEP_ALIVE_MS = 60_000;

/** Opens a connection to a broker, as kafkajs's default socket factory does. */
export function openSocket({ host, port, ssl, onConnect }: ISocketFactoryArgs): Socket {
  const socket = ssl
    ? connectTls({ host, port, ...(!isIP(host) && { servername: host }), ...ssl }, onConnect)
    : connectTcp({ host, port }, onConnect);
  return socket.setKeepAlive(true, KEEP_ALIVE_MS);
}

/**
 * Asks a broker for its API versions on a new connection, which needs no credentials. Resolves to the reason why
 * it did not answer, or to undefined if it did.
 */
export async function probeBroker(address: string, ssl: KafkaConfig['ssl']): Promise<string | undefined> {
  let socket: Socket | undefined;
  const admin = new kafkajs.Kafka({
    brokers: [address],
    ssl,
    socketFactory: (options) => (socket = openSocket(options)),
    connectionTimeout: PROBE_TIMEOUT_MS,
    requestTimeout: PROBE_TIMEOUT_MS,
    retry: { retries: 0 },
    logLevel: kafkajs.logLevel.NOTHING,
  }).admin();
  try {
    await admin.connect();
    return undefined;
  } catch (error) {
    return messageOf(rootCauseOf(error));
  } finally {
    await admin.disconnect();
    socket?.destroy();
  }
}
