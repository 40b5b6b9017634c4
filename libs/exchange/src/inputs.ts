import {
  isZip,
  listArchive,
  limitError,
  ReadError,
  type Content,
  type ReadLimits,
  type Source,
} from '#part21';
import { FORMATS } from './formats.js';

/** One exchange file to read. If the file cannot be opened, `content` throws a ReadError that says why. */
export interface Input {
  readonly name: string;
  readonly bytes: number;
  readonly content: Content;
}

const EXTENSIONS = FORMATS.flatMap(({ extensions }) => extensions);
const EXCHANGE_NAME = new RegExp(`\\.(${EXTENSIONS.join('|')})(\\.gz)?$`, 'i');

/**
 * True if the name has an exchange format's extension. Only used to pick files from a folder or an archive: the
 * format itself is detected from the content.
 */
export function hasExchangeName(name: string): boolean {
  return EXCHANGE_NAME.test(name);
}

export function unreadable(name: string, bytes: number, error: ReadError): Input {
  return {
    name,
    bytes,
    content() {
      throw error;
    },
  };
}

export interface Unpacked {
  readonly inputs: readonly Input[];
  /** Names of the archive entries that were skipped for their extension, such as drawings. */
  readonly passedOver: readonly string[];
}

/**
 * Returns the file itself, or the exchange files inside a zip archive. If there is only one, it takes the archive's
 * name.
 */
export async function inputsIn(source: Source, name: string, limits: ReadLimits): Promise<Unpacked> {
  const bytes = source.size;
  try {
    if (bytes > limits.fileBytes) throw limitError(limits, 'fileBytes', 'the file is too large');
    if (!(await isZip(source)))
      return { inputs: [{ name, bytes, content: () => source.read(0, bytes) }], passedOver: [] };
    const all = await listArchive(source, limits);
    const wanted = all.length === 1 ? all : all.filter((entry) => hasExchangeName(entry.name));
    if (wanted.length === 0)
      throw new ReadError(
        'not_an_exchange_file',
        'the zip archive holds no exchange file (.stp, .step, .p21, .xml)',
      );
    const inputs = wanted.map((entry) => ({
      ...(wanted.length === 1 ? { name, bytes } : { name: `${name}/${entry.name}`, bytes: entry.size }),
      content: () => entry.read(),
    }));
    return {
      inputs,
      passedOver:
        all.length === 1
          ? []
          : all.filter((entry) => !hasExchangeName(entry.name)).map((entry) => `${name}/${entry.name}`),
    };
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return { inputs: [unreadable(name, bytes, error)], passedOver: [] };
  }
}
