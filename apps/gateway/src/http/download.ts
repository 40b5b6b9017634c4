import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';

/** Always an attachment, so that no one's file runs as a page of ours. The name is encoded as RFC 6266 says. */
export function download(
  content: Iterable<string> | AsyncIterable<Buffer | string>,
  name: string,
  type: string,
): StreamableFile {
  const safe = name.replace(/[/\\\p{Cc}]/gu, '_').toWellFormed();
  const encoded = encodeURIComponent(safe).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  const disposition = `attachment; filename="${safe.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`;
  return new StreamableFile(Readable.from(content, { objectMode: false }), { type, disposition });
}
