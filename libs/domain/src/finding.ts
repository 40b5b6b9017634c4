export const SEVERITIES = ['info', 'warning', 'error'] as const;

/** A problem or remark about a file. An `error` means that the file could not be read completely. */
export interface Finding {
  readonly code: string;
  readonly severity: (typeof SEVERITIES)[number];
  readonly message: string;
  readonly line?: number;
  readonly ref?: string;
}
