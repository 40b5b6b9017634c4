import type { Finding } from '#domain';
import { paint, plain } from './terminal.js';

export function findingLine(file: string, { severity, code, message, line }: Finding): string {
  const style = severity === 'error' ? 'red' : severity === 'warning' ? 'yellow' : 'dim';
  return `${plain(file)}${line === undefined ? '' : `:${line}`}: ${paint(style, severity)}: ${plain(message)} ${paint('dim', `[${code}]`)}`;
}
