/** Each topic's name, after the prefix and a dot. Those under `internal` are no part of the public contract. */
export const TOPICS = {
  signOffs: 'sign-offs',
  readings: 'readings',
  events: 'events',
  deadLetters: 'dead-letters',
  commands: 'internal.commands',
  /** Apart from `commands`, so that a large import holds up no sign-off. */
  importedCycles: 'internal.imported-cycles',
  values: 'internal.values',
  importedValues: 'internal.imported-values',
  /** From `properties` to `approvals`: each property's new latest reading. */
  latestReadings: 'internal.latest-readings',
  redeliveries: 'internal.redeliveries',
  files: 'internal.files',
  /** Apart from `files`, so that small files do not wait behind a huge one. */
  largeFiles: 'internal.large-files',
} as const;

export type Topic = (typeof TOPICS)[keyof typeof TOPICS];
