import type { LoggerService } from '@nestjs/common';
import { pino, type Logger } from 'pino';

type Fields = Readonly<Record<string, unknown>>;

/** JSON lines. Errors go in the field `error`, and only their name, message and stack are written. */
export class Log {
  private constructor(private readonly logger: Logger) {}

  /** To standard output, or to the end of `file`. */
  static open(level: string, file?: string): Log {
    const options = {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label: string) => ({ level: label }) },
      serializers: { error: describe },
    };
    return new Log(pino(options, pino.destination({ dest: file ?? 1, sync: true })));
  }

  child(fields: Fields): Log {
    return new Log(this.logger.child(fields));
  }

  debug(message: string, fields: Fields = {}): void {
    this.logger.debug(fields, message);
  }

  info(message: string, fields: Fields = {}): void {
    this.logger.info(fields, message);
  }

  warn(message: string, fields: Fields = {}): void {
    this.logger.warn(fields, message);
  }

  error(message: string, fields: Fields = {}): void {
    this.logger.error(fields, message);
  }

  forNest(): LoggerService {
    return {
      log: (message: unknown) => this.debug(String(message)),
      warn: (message: unknown) => this.warn(String(message)),
      error: (error: unknown) => this.error('Nest reports an error', { error }),
    };
  }
}

/** What went wrong, without the password that a connection string may carry. */
export function messageOf(error: unknown): string {
  return withoutPasswords(error instanceof Error ? error.message : String(error));
}

function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/)[^\s/]*@/g, '$1***@');
}

function describe(error: unknown): Fields {
  const more = error instanceof Error ? { name: error.name, stack: withoutPasswords(error.stack ?? '') } : {};
  return { message: messageOf(error), ...more };
}
