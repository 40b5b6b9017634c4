import type { Finding } from '#domain';
import { colorize, escapeControls } from './terminal.js';

export function findingLine(file: string, { severity, code, message, line }: Finding): string {
  const style = severity === 'error' ? 'red' : severity === 'warning' ? 'yellow' : 'dim';
  return `${escapeControls(file)}${line === undefined ? '' : `:${line}`}: ${colorize(style, severity)}: ${escapeControls(message)} ${colorize('dim', `[${code}]`)}`;
}
