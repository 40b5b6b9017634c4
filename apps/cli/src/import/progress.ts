import { byteSize, pluralize } from '../output/terminal.js';

/** A progress line on standard error: redrawn on a terminal, and repeated every few seconds elsewhere. */
export class Progress {
  private readonly started = Date.now();
  private readonly timer = setInterval(() => this.draw(), process.stderr.isTTY ? 200 : 3_000);
  /** Bytes uploaded, and bytes skipped because the server already had the file. */
  bytesSent = 0;
  bytesSkipped = 0;
  filesSent = 0;
  filesFinished = 0;

  constructor(
    private readonly files: number,
    private readonly bytes: number,
  ) {}

  stop(): void {
    clearInterval(this.timer);
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private draw(): void {
    const seconds = (Date.now() - this.started) / 1000;
    const uploading = this.filesSent < this.files;
    const [done, left] = uploading
      ? [this.bytesSent, this.bytes - this.bytesSent - this.bytesSkipped]
      : [this.filesFinished, this.files - this.filesFinished];
    const remaining = done > 0 && left > 0 ? `, about ${duration((left * seconds) / done)} left` : '';
    const line = uploading
      ? `Uploading: ${this.filesSent} of ${pluralize(this.files, 'file')}, ${byteSize(this.bytesSent / seconds)}/s${remaining}`
      : `Importing: ${this.filesFinished} of ${pluralize(this.files, 'file')}, ${(this.filesFinished / seconds).toFixed(1)} a second${remaining}`;
    process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  }
}

function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
