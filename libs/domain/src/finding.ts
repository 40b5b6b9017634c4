export const SEVERITIES = ['info', 'warning', 'error'] as const;

/** Something to know about a file. An `error` means that it could not be read whole. */
export interface Finding {
  readonly code: string;
  readonly severity: (typeof SEVERITIES)[number];
  readonly message: string;
  readonly line?: number;
  readonly ref?: string;
}
