import { EXACT_DIGITS } from '../instance-names.js';
import * as ascii from './ascii.js';
import type { KeywordSet } from './keyword-set.js';

// Constants of this module are folded into the compiled loop; imported ones are loaded on each use.
const { BACKSLASH, CLOSE, COMMA, CR, EQUALS, HASH, LF, OPEN, QUOTE, SEMICOLON, SLASH, SPACE, ZERO } = ascii;
const MAX_DIGITS = EXACT_DIGITS;

/** A lookup table by pair of bytes, with a bit set for each of the two that is in STOP_BYTES. */
const STOPS = new Uint8Array(65_536);
const STOP_BYTES = [SEMICOLON, QUOTE, SLASH, EQUALS, LF, CR];
for (const stop of STOP_BYTES) STOPS.fill(2, stop << 8, (stop + 1) << 8);
for (const stop of STOP_BYTES)
  for (let pair = stop; pair < STOPS.length; pair += 256) STOPS[pair] = (STOPS[pair] ?? 0) | 1;

const stopsIn = (word: number): number => (STOPS[word & 0xffff] ?? 0) | ((STOPS[word >>> 16] ?? 0) << 2);

/** Bytes that the caller appends to the input, so that the loops below stop without a bounds check. */
export const SENTINEL = Buffer.from("='".padEnd(32, ';'));

export interface Cursor {
  at: number;
  line: number;
}

export interface PlainRecordSink {
  readonly keywords: KeywordSet;
  /** Registers an instance. Returns true if it must be kept regardless of its type. */
  define(id: number, line: number): boolean;
  keep(id: number, type: string | null, line: number, from: number, to: number): void;
}

/**
 * The scanner's fast path. Scans `#1=NAME(...);` records 16 bytes at a time, without allocating. Stops before the
 * first unfinished or unusual statement (a comment, a misprint, a line break in a name), which StatementReader then
 * handles.
 */
export function scanPlainRecords(
  bytes: Buffer,
  limit: number,
  newline: number,
  maxRecordBytes: number,
  cursor: Cursor,
  sink: PlainRecordSink,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const { keywords } = sink;
  let { at, line } = cursor;
  records: for (;;) {
    let byte = view.getUint8(at);
    for (; byte <= SPACE; byte = view.getUint8(++at)) if (byte === newline) line++;
    const start = at;
    const firstLine = line;
    cursor.at = at;
    cursor.line = line;
    if (byte !== HASH) return;

    let id = 0;
    for (byte = view.getUint8(++at); (byte - ZERO) >>> 0 < 10; byte = view.getUint8(++at))
      id = id * 10 + (byte - ZERO);
    if (at - start === 1 || at - start > MAX_DIGITS + 1) return;
    while (byte === SPACE) byte = view.getUint8(++at);
    if (byte !== EQUALS || at >= limit) return;
    for (byte = view.getUint8(++at); byte <= SPACE; byte = view.getUint8(++at)) if (byte === newline) line++;
    const body = at;
    const complex = byte === OPEN;
    let type = complex || keywords.rulesOut(view.getInt32(at, true)) ? null : keywords.match(bytes, at);
    if (type === undefined) return;

    for (;;) {
      // Branch-free, because a mispredicted branch costs more than these lookups.
      const stops =
        stopsIn(view.getInt32(at, true)) |
        (stopsIn(view.getInt32(at + 4, true)) << 4) |
        (stopsIn(view.getInt32(at + 8, true)) << 8) |
        (stopsIn(view.getInt32(at + 12, true)) << 12);
      if (stops === 0) {
        at += 16;
        continue;
      }
      at += 31 - Math.clz32(stops & -stops);
      byte = view.getUint8(at);
      if (byte === SEMICOLON) break;
      if (byte === QUOTE) {
        do {
          for (byte = view.getUint8(++at); byte !== QUOTE; byte = view.getUint8(++at))
            if (byte === newline) line++;
          if (at >= limit) break records;
          byte = view.getUint8(at - 1);
          if (byte === BACKSLASH ? view.getUint8(at - 2) !== ZERO : byte < SPACE) break records;
          byte = view.getUint8(++at);
        } while (byte === QUOTE);
        for (; byte <= SPACE; byte = view.getUint8(++at)) if (byte === newline) line++;
        if (byte !== COMMA && byte !== CLOSE) break records;
      } else if (byte === LF || byte === CR) {
        if (byte === newline) line++;
        at++;
      } else {
        break records;
      }
    }
    let last = at - 1;
    while (view.getUint8(last) <= SPACE) last--;
    if (view.getUint8(last) !== CLOSE || at - start >= maxRecordBytes) return;
    if (complex) type = matchComplexInstance(bytes, body, at, keywords);
    if (type === undefined) return;
    if (sink.define(id, firstLine) || type !== null) sink.keep(id, type, firstLine, body, at);
    at++;
  }
}

/**
 * Returns the first entity name of a complex instance that is in `keywords`: null if none is, and undefined if a line
 * break splits a name.
 */
export function matchComplexInstance(
  bytes: Buffer,
  from: number,
  to: number,
  keywords: KeywordSet,
): string | null | undefined {
  let depth = 0;
  for (let at = from; at < to; at++) {
    const byte = bytes[at] ?? 0;
    if (byte > CLOSE) {
      if (depth !== 1) continue;
      const type = keywords.match(bytes, at);
      if (type !== null) return type;
      while (at < to && bytes[at + 1] !== OPEN) at++;
    } else if (byte === OPEN) depth++;
    else if (byte === CLOSE) depth--;
    else if (byte === QUOTE) while (++at < to && bytes[at] !== QUOTE);
  }
  return null;
}
