/** Where in a file something stands. `ref` is an instance name such as `#880`. */
export interface Place {
  readonly line?: number;
  readonly ref?: string;
}

/** Something odd in a file that leaves its meaning clear. */
export interface Warning extends Place {
  readonly code: string;
  readonly message: string;
}

export type Warn = (warning: Warning) => void;

/** The file cannot be read whole. Anything else that a reader throws is a fault of the machine. */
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
