import { decodeAs } from '../input/encodings.js';

const ESCAPE =
  /''|\\\\|\\S\\(''|[ -~])|\\P([A-I])\\|\\X\\([\dA-Fa-f]{2})|\\X2\\((?:[\dA-Fa-f]{4})*)\\X0\\|\\X4\\((?:[\dA-Fa-f]{8})*)\\X0\\|\\[NF]\\|\\/g;

/**
 * Decodes the content of a Part 21 string in one pass, so that the output of one escape never starts another. A
 * backslash that starts no escape (usually in a Windows path) is kept and reported.
 */
export function unescapeString(raw: string, misprint: (what: string) => void): string {
  if (!raw.includes('\\')) return raw.includes("'") ? raw.replaceAll("''", "'") : raw;
  let page = 1;
  let lone = false;
  const text = raw.replace(
    ESCAPE,
    (escape: string, shifted?: string, part?: string, byte?: string, two?: string, four?: string) => {
      if (shifted !== undefined) {
        const code = shifted.charCodeAt(0) + 0x80;
        return page === 1 ? String.fromCharCode(code) : decodeAs(Buffer.of(code), `iso-8859-${page}`);
      }
      if (part !== undefined) page = part.charCodeAt(0) - 0x40;
      if (byte !== undefined) return String.fromCharCode(parseInt(byte, 16));
      if (two !== undefined) return Buffer.from(two, 'hex').swap16().toString('utf16le');
      if (four !== undefined) return four.replace(/.{8}/g, codePoint);
      if (escape === "''") return "'";
      lone ||= escape === '\\';
      // The remaining matches are a backslash, or a directive that produces no character.
      return escape.length <= 2 ? '\\' : '';
    },
  );
  if (lone) misprint('has a backslash that starts no escape; it is read as text');
  if (text.isWellFormed()) return text;
  misprint('has an escape that names no character');
  return text.toWellFormed();
}

function codePoint(hex: string): string {
  const code = parseInt(hex, 16);
  return code > 0x10ffff ? '\ud800' : String.fromCodePoint(code);
}
