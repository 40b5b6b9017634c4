import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';

let loaded: typeof iconvLite | undefined;

/** Loads iconv-lite on first use, since most files are plain ASCII. Node 20's own decoder misreads Windows-1252. */
function iconv(): typeof iconvLite {
  loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof iconvLite;
  return loaded;
}

export function isKnownEncoding(name: string): boolean {
  return (
    /^[\w:.-]+$/.test(name) &&
    !/^(base64|hex|utf-?7.*|unicode-?1-?1.*|_.*)$/i.test(name) &&
    iconv().encodingExists(name)
  );
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

/** Decodes bytes in `encoding`. The default is UTF-8 if the bytes are valid UTF-8, and otherwise Windows-1252. */
export function decodeText(bytes: Buffer, encoding: string | undefined): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (encoding === undefined && isUtf8(bytes)) return bytes.toString('utf8');
  return decodeAs(bytes, encoding ?? 'windows-1252');
}

const ENCODING_SIGNATURES: readonly [RegExp, string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000|^..000000/, 'utf-32le'],
  [/^0000feff|^000000/, 'utf-32be'],
  [/^fffe|^..00..00/, 'utf-16le'],
  [/^feff|^00..00/, 'utf-16be'],
];

/** Detects the encoding from a byte-order mark, or from the zero bytes of UTF-16 or UTF-32. */
export function detectEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  return ENCODING_SIGNATURES.find(([mark]) => mark.test(start))?.[1];
}

/** Returns a streaming decoder, for chunks that may end in the middle of a character. */
export function decoderFor(encoding: string): (chunk: Buffer) => string {
  const decoder = iconv().getDecoder(encoding);
  return (chunk) => decoder.write(Buffer.from(chunk));
}

export async function* toUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decode = decoderFor(encoding);
  for await (const chunk of chunks) yield Buffer.from(decode(chunk));
}
