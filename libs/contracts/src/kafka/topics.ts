/** Topic names, without the configured prefix. The `internal` topics are not part of the public contract. */
export const TOPICS = {
  signOffs: 'sign-offs',
  readings: 'readings',
  events: 'events',
  deadLetters: 'dead-letters',
  commands: 'internal.commands',
  /** Separate from `commands`, so that a large import does not delay sign-offs. */
  importedCycles: 'internal.imported-cycles',
  values: 'internal.values',
  importedValues: 'internal.imported-values',
  /** From `properties` to `approvals`: each property's new latest reading. */
  latestReadings: 'internal.latest-readings',
  /** From `approvals` to itself: the cycles whose concessions have changed, for those that rest on them. */
  concessionChanges: 'internal.concession-changes',
  holds: 'internal.holds',
  redeliveries: 'internal.redeliveries',
  files: 'internal.files',
  /** Separate from `files`, so that small files do not wait behind a large one. */
  largeFiles: 'internal.large-files',
} as const;

export type Topic = (typeof TOPICS)[keyof typeof TOPICS];

const LARGE_FILE_BYTES = 8 * 2 ** 20;

/** The topic that announces an uploaded file of this size. */
export function topicForFile(bytes: number): Topic {
  return bytes > LARGE_FILE_BYTES ? TOPICS.largeFiles : TOPICS.files;
}
