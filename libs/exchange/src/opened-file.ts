import { Part21File, type Header, type KeywordSet, type Text } from '#part21';
import type { ReadContext } from './read-context.js';

export interface FormatSummary extends Header {
  readonly instances: number;
}

export const EMPTY_SUMMARY: FormatSummary = { schemas: [], originatingSystem: null, instances: 0 };

/** A file as the formats see it. They share its first bytes and its Part 21 first pass, so detecting costs no extra read. */
export class OpenedFile {
  /** The first 4 KiB of the text, after decompression. */
  readonly head: Buffer;
  /** Describes as much of the file as has been read. A format that is not Part 21 replaces it. */
  summary = (): FormatSummary => EMPTY_SUMMARY;
  private unread: Text | undefined;
  private firstScan: Promise<Part21File> | undefined;
  private scanned: Part21File | undefined;

  constructor(
    text: Text,
    private readonly reopen: () => Promise<Text>,
    private readonly firstPassKeywords: KeywordSet,
    readonly context: ReadContext,
  ) {
    this.head = text.head;
    this.unread = text;
  }

  /** Returns the text from its start. The first call continues the read that gave `head`; later calls reopen the file. */
  async text(): Promise<Text> {
    const { unread } = this;
    this.unread = undefined;
    return unread ?? this.reopen();
  }

  /** Scans the file as Part 21, once, keeping the `firstPassEntities` of every format. */
  firstPass(): Promise<Part21File> {
    return (this.firstScan ??= this.scan(this.firstPassKeywords));
  }

  /** Scans the file as Part 21, keeping the given entities. This closes the previous scan. */
  async scan(keywords: KeywordSet): Promise<Part21File> {
    const text = await this.text();
    this.close();
    const file = new Part21File({ keywords, limits: this.context.limits, warn: this.context.warn });
    this.scanned = file;
    this.summary = () => ({ ...file.header(), instances: file.instances });
    await file.scan(text);
    return file;
  }

  close(): void {
    this.scanned?.close();
  }
}
