import type { Template } from '#contracts';
import type { CycleView } from '#domain';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { EXIT, CliError } from '../cli-error.js';
import { readJson } from '../files.js';
import { printCycle } from '../output/cycle-text.js';
import { json, escapeControls, print, table } from '../output/terminal.js';

export async function list(options: ClientOptions): Promise<void> {
  const items = await connect(options).list<Template>('/v1/templates');
  const rows = items.map(({ id, version, author, description }) =>
    [id, String(version), author, description ?? ''].map(escapeControls),
  );
  print(
    options.json
      ? json({ items, next: null })
      : rows.length === 0
        ? 'There are no templates.'
        : table(['Template', 'Version', 'Author', 'Description'], rows),
  );
}

export async function save(
  id: string,
  file: string,
  options: ClientOptions & { description?: string },
): Promise<void> {
  const saved = await connect(options).send<Template>('POST', '/v1/templates', {
    id,
    description: options.description,
    cycle: await readJson(file),
  });
  print(options.json ? json(saved) : `${escapeControls(saved.id)} is saved as version ${saved.version}.`);
}

export interface StartOptions extends ClientOptions {
  template?: string;
  item?: string;
  version?: string;
  id?: string;
}

export async function start(file: string | undefined, options: StartOptions): Promise<void> {
  const { template, item, version, id } = options;
  if (file !== undefined && template === undefined)
    return printCycle(
      await connect(options).send<CycleView>('POST', '/v1/cycles', {
        ...(await readJson(file)),
        ...(id && { id }),
      }),
      options,
    );
  if (file !== undefined || template === undefined || item === undefined)
    throw new CliError('Give a JSON file, or --template and --item.', EXIT.usage);
  printCycle(
    await connect(options).send<CycleView>('POST', path`/v1/templates/${template}/cycles`, {
      id,
      items: [{ id: item, version }],
    }),
    options,
  );
}
