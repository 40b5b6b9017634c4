import type { Approval } from '../api/client.js';

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? '' : '.');
}

/** Turns an identifier into a label: `not_yet_approved` becomes `Not yet approved`. */
export function humanize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}

export function pluralize(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function nameOf({ id, purpose }: Pick<Approval, 'id' | 'purpose'>): string {
  return purpose?.trim() || id;
}

export function splitList(text: string): string[] {
  return text
    .split(/[,\n]/)
    .map((one) => one.trim())
    .filter(Boolean);
}
