import { KeywordSet, openText, type Content, type Text } from '#part21';
import type { FileFormat } from './file-format.js';
import { FORMATS } from './formats.js';
import { EMPTY_SUMMARY, OpenedFile, type FormatSummary } from './opened-file.js';
import type { FileCycle, FileProperty, ReadContext } from './read-context.js';

const FIRST_PASS = new KeywordSet(FORMATS.flatMap(({ firstPassEntities = [] }) => firstPassEntities));

/** Detects a file's format, and reads its standard fields. */
export class FormatReader {
  private file: OpenedFile | undefined;

  constructor(
    private readonly content: Content,
    private readonly encoding: string | undefined,
    private readonly context: ReadContext,
  ) {}

  /** Describes as much of the file as has been read, also after an error. */
  summary(): FormatSummary {
    return this.file?.summary() ?? EMPTY_SUMMARY;
  }

  async *read(): AsyncGenerator<FileCycle | FileProperty> {
    const open = (): Promise<Text> => openText(this.content, this.encoding, this.context.limits);
    const file = new OpenedFile(await open(), open, FIRST_PASS, this.context);
    this.file = file;
    try {
      const format = await detectFormat(file);
      yield* await format.read(file);
    } finally {
      file.close();
    }
  }
}

async function detectFormat(file: OpenedFile): Promise<FileFormat> {
  for (const format of FORMATS) if (await format.detect(file)) return format;
  throw new TypeError('the last of FORMATS must accept every file');
}
