import { randomInt } from 'node:crypto';
import { connect, createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

export function isFree(port: number, host = LOOPBACK): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, host, () => server.close(() => resolve(true)));
  });
}

export function acceptsConnections(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK).once('error', () => resolve(false));
    socket.once('connect', () => resolve(socket.destroy().destroyed));
  });
}

const assignedPorts = new Set<number>();

/** Returns `last` if that port is free, or else a random free port below the ephemeral range. */
export async function freePort(last?: number): Promise<number> {
  for (let port = last ?? randomInt(20_000, 32_000); ; port = randomInt(20_000, 32_000)) {
    if ((port === last || !assignedPorts.has(port)) && (await isFree(port))) {
      assignedPorts.add(port);
      return port;
    }
  }
}
