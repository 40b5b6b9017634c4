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

/** The same for a client of the HTTP API. */
export function clientCommand(...definition: Parameters<typeof command>): Command {
  return command(...definition)
    .option('--json', 'print JSON, for scripts')
    .option('--data <dir>', "the local instance's data folder")
    .option('--as <user>', "act as one of the local example's users");
}

/**
 * Loads a command's code only when it is run: `inspect` must not wait for Nest. Commander passes the
 * arguments, then the options, then itself, which the commands do not take.
 */
export function lazyAction<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<void>>,
): (...args: Args) => Promise<void> {
  return async (...args) => (await load())(...args);
}
