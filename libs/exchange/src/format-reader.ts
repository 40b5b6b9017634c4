import { KeywordSet, openText, Part21File, type Content, type Header, type Text } from '#part21';
import { readPdm } from './pdm/read.js';
import { PDM } from './pdm/schema.js';
import { PLCS } from './plcs/schema.js';
import type { FileCycle, FileProperty, ReadContext } from './read-context.js';
import { entityNames } from './step/entities.js';

let plcsNames: KeywordSet | undefined;

/** Only AP239 has these. They are looked for in every file, since a DEX may give its schema any name. */
const PLCS_SIGNS = ['APPROVING_PERSON_ORGANIZATION', 'ACTIVITY_PROPERTY', 'ASSIGNED_PROPERTY'];
const FIRST_PASS = new KeywordSet([...entityNames(Object.values(PDM)), ...PLCS_SIGNS]);

export interface FormatSummary extends Header {
  readonly instances: number;
}

/** Tells a file's format by its content, and reads its standard fields. */
export class FormatReader {
  /** Of as much as has been read. */
  summary = (): FormatSummary => ({ schemas: [], originatingSystem: null, instances: 0 });
  private scanned: Part21File | undefined;

  constructor(
    private readonly content: Content,
    private readonly encoding: string | undefined,
    private readonly context: ReadContext,
  ) {}

  async *read(): AsyncGenerator<FileCycle | FileProperty> {
    const { context } = this;
    const open = (): Promise<Text> => openText(this.content, this.encoding, context.limits);
    const text = await open();
    if (/^\s*</.test(text.head.toString('latin1'))) {
      const { XmlFile, readXml } = await import('./xml/read.js');
      const file = new XmlFile(context);
      this.summary = () => file.summary();
      await file.scan(text);
      yield* readXml(file, context);
      return;
    }
    try {
      const file = await this.scan(text, FIRST_PASS);
      if (!isPlcs(file)) {
        yield* readPdm(file, open, context);
        return;
      }
      // Names such as REPRESENTATION are all over a CAD export, so they are kept only once the file is known to be PLCS.
      const { readPlcs } = await import('./plcs/read.js');
      plcsNames ??= new KeywordSet(entityNames(Object.values(PLCS)));
      yield* readPlcs(await this.scan(await open(), plcsNames), open, context);
    } finally {
      this.scanned?.close();
    }
  }

  private async scan(text: Text, keywords: KeywordSet): Promise<Part21File> {
    this.scanned?.close();
    const file = new Part21File({ keywords, limits: this.context.limits, warn: this.context.warn });
    this.scanned = file;
    this.summary = () => ({ ...file.header(), instances: file.instances });
    await file.scan(text);
    return file;
  }
}

/** The two families give CALENDAR_DATE's day and month in opposite orders, so this never goes by a date's values. */
function isPlcs(file: Part21File): boolean {
  if (file.header().schemas.some((schema) => /^\s*AP239_.*ARM|_DEX\b/i.test(schema))) return true;
  const firstOf = (type: string): number | undefined => {
    const [first] = file.idsOf(type);
    return first;
  };
  const approval = firstOf('APPROVAL');
  const hasFourAttributes = approval !== undefined && file.get(approval)?.parts[0]?.parameters.length === 4;
  return hasFourAttributes || PLCS_SIGNS.some((type) => firstOf(type) !== undefined);
}
