/** A location in a file. `ref` is an instance name such as `#880`. */
export interface Place {
  readonly line?: number;
  readonly ref?: string;
}

/** An irregularity in a file that does not stop it from being read. */
export interface Warning extends Place {
  readonly code: string;
  readonly message: string;
}

export type Warn = (warning: Warning) => void;

/** An error in the input that stops the reading. Any other exception from a reader is a system fault, not the file's. */
export class ReadError extends Error {
  override readonly name = 'ReadError';

  constructor(
    readonly code: string,
    message: string,
    readonly place: Place = {},
  ) {
    super(message);
  }
}
