import type { OpenedFile } from './opened-file.js';
import type { FileCycle, FileProperty } from './read-context.js';

export type FileContents = Iterable<FileCycle | FileProperty> | AsyncIterable<FileCycle | FileProperty>;

/** A format that can be read: one row of the table in `formats.ts`. */
export interface FileFormat {
  /** The extensions by which files are picked from a folder or an archive. They play no part in `detect`. */
  readonly extensions: readonly string[];
  /** For a Part 21 format, the entities that the shared first pass must keep. */
  readonly firstPassEntities?: readonly string[];
  /** True if the file is in this format, given that no earlier row matched. */
  detect(file: OpenedFile): boolean | Promise<boolean>;
  /** Reads the file's standard fields. Load the reader with `import()`, so that other formats do not pay for it. */
  read(file: OpenedFile): Promise<FileContents>;
}
