import type { LoggerService } from '@nestjs/common';
import { pino, type Logger as PinoLogger } from 'pino';

type Fields = Readonly<Record<string, unknown>>;

const SECRET_FIELD = /(password|secret|token|authorization|cookie)s?$/i;
const SECRET_IN_TEXT = /((?:password|secret|token)=|\bBearer |\bwhsec_)[^\s&'"]+/gi;
const MAX_DEPTH = 5;

/** JSON lines, without secrets. Errors go in the field `error`, and only their name, message and stack are written. */
export class Logger {
  private constructor(private readonly logger: PinoLogger) {}

  /** Opens a logger that writes to standard output, or appends to `file`. */
  static open(level: string, file?: string): Logger {
    const options = {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: {
        level: (label: string) => ({ level: label }),
        log: (fields: Fields) => redactedFields(fields),
      },
      serializers: { msg: withoutSecrets },
    };
    return new Logger(pino(options, pino.destination({ dest: file ?? 1, sync: true })));
  }

  child(fields: Fields): Logger {
    return new Logger(this.logger.child(redactedFields(fields)));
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

/** An error's message, without the password that a connection string may carry. */
export function messageOf(error: unknown): string {
  return withoutPasswords(error instanceof Error ? error.message : String(error));
}

function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/)[^\s/]*@/g, '$1***@');
}

function withoutSecrets(text: string): string {
  return withoutPasswords(text).replace(SECRET_IN_TEXT, '$1***');
}

function redactedFields(fields: object, depth = 0): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]: [string, unknown]) => [
      name,
      SECRET_FIELD.test(name) ? '***' : redacted(name === 'error' ? describe(value) : value, depth + 1),
    ]),
  );
}

function redacted(value: unknown, depth: number): unknown {
  if (typeof value === 'string' || value instanceof URL) return withoutSecrets(String(value));
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (depth > MAX_DEPTH) return '...';
  return Array.isArray(value) ? value.map((one) => redacted(one, depth + 1)) : redactedFields(value, depth);
}

function describe(error: unknown): Fields {
  const more = error instanceof Error ? { name: error.name, stack: error.stack ?? '' } : {};
  return { message: messageOf(error), ...more };
}
