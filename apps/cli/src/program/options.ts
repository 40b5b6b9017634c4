import { InvalidArgumentError, type Command } from 'commander';

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < min || Number(text) > max)
      throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
    return Number(text);
  };
}

/** Adds a command whose help ends with examples. */
export function command(
  parent: Command,
  name: string | { usage: string; isDefault: boolean },
  description: string,
  ...examples: string[]
): Command {
  const { usage, isDefault } = typeof name === 'string' ? { usage: name, isDefault: false } : name;
  const lines = examples.map((example) => `  countersign ${example}`);
  return parent
    .command(usage, { isDefault })
    .description(description)
    .addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** Adds a command that calls the HTTP API, with the options that all such commands share. */
export function clientCommand(...definition: Parameters<typeof command>): Command {
  return command(...definition)
    .option('--json', 'print JSON, for scripts')
    .option('--data <dir>', "the local instance's data folder")
    .option('--as <user>', "act as one of the local example's users");
}

/**
 * Wraps an action so that its code is imported only when the command runs: `inspect` must not wait for Nest to
 * load. Commander passes the arguments, the options and the command object; actions ignore the last.
 */
export function lazyAction<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<void>>,
): (...args: Args) => Promise<void> {
  return async (...args) => (await load())(...args);
}
