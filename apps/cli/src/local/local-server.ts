import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CliError } from '../cli-error.js';
import { readJsonFile, writeJsonFile } from './json-file.js';
import { freePort } from './ports.js';
import { endProcess, processRefOf, type ProcessRef } from './processes.js';
import type { ServerDefinition } from './server-definitions.js';

const START_TIMEOUT_MS = 120_000;

interface ServerRecord {
  /** The server's folder. It is checked so that a copy of the data folder cannot stop the original's server. */
  readonly folder: string;
  readonly process: ProcessRef;
  readonly ports: readonly [number, number];
}

/**
 * Kafka, MongoDB or Redis as a child process on loopback. The process is recorded on disk, so that the next
 * start can stop a server that was left behind by a crash.
 */
export class LocalServer {
  readonly logFile: string;
  private readonly folder: string;
  private readonly recordFile: string;
  private stopping = false;
  address = '';

  /** `onUnexpectedExit` is called if the server exits after it has started, without a call to `stop`. */
  constructor(
    readonly definition: ServerDefinition,
    dataFolder: string,
    private readonly onUnexpectedExit: (server: LocalServer) => void,
  ) {
    this.folder = join(dataFolder, definition.name.toLowerCase());
    this.logFile = join(this.folder, 'server.log');
    this.recordFile = join(this.folder, 'process.json');
  }

  async start(): Promise<void> {
    const { definition: definition, folder } = this;
    this.stopping = false;
    await this.endRecordedProcess('SIGTERM');
    mkdirSync(folder, { recursive: true });
    const last = readJsonFile<ServerRecord>(this.recordFile)?.ports;
    const ports = [await freePort(last?.[0]), await freePort(last?.[1])] as const;
    const [command, ...args] = await definition.prepare(folder, ...ports);
    if (this.stopping) return;

    const log = openSync(this.logFile, 'w');
    // The server gets its own process group, so that Ctrl-C does not stop it before the services have drained.
    const child = spawn(command, args, { cwd: folder, detached: true, stdio: ['ignore', log, log] });
    closeSync(log);
    let ended = false;
    child.once('error', () => (ended = true)).once('exit', () => (ended = true));
    if (child.pid !== undefined)
      writeJsonFile(this.recordFile, {
        folder,
        process: processRefOf(child.pid),
        ports,
      } satisfies ServerRecord);
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await definition.isUp(ports[0], this.logFile))) {
      if (ended || Date.now() > deadline)
        throw new CliError(`${definition.name} did not start: its reason is at the end of ${this.logFile}.`);
      await sleep(50);
    }
    await definition.afterStart?.(ports[0]);
    this.address = definition.address(ports[0]);
    child.once('exit', () => this.stopping || this.onUnexpectedExit(this));
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    this.stopping = true;
    await this.endRecordedProcess(signal);
  }

  private async endRecordedProcess(signal: NodeJS.Signals): Promise<void> {
    const record = readJsonFile<ServerRecord>(this.recordFile);
    if (record?.folder === this.folder) await endProcess(record.process, signal);
  }
}
