import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { fileLabel } from '#domain';

/**
 * Builds a download response, with the name encoded as in RFC 6266. It is always an attachment, so that an
 * uploaded file cannot run as a page on this origin.
 */
export function download(
  content: Iterable<string> | AsyncIterable<Buffer | string>,
  name: string,
  type: string,
): StreamableFile {
  const safe = fileLabel(name).replace(/[/\\]/g, '_');
  const encoded = encodeURIComponent(safe).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  const disposition = `attachment; filename="${safe.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`;
  return new StreamableFile(Readable.from(content, { objectMode: false }), { type, disposition });
}
