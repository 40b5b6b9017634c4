import type { Role, User } from '#contracts';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { json, escapeControls, print, table } from '../output/terminal.js';

function printUsers(items: readonly User[], options: ClientOptions): void {
  const rows = items.map(({ id, name, email, roles, parties, active }) =>
    [id, name, email, active ? roles.join(', ') : 'switched off', parties.join(', ')].map(escapeControls),
  );
  print(
    options.json
      ? json({ items, next: null })
      : table(['User', 'Name', 'Mail', 'Roles', 'Also signs for'], rows),
  );
}

export async function list(options: ClientOptions): Promise<void> {
  printUsers(await connect(options).list<User>('/v1/users'), options);
}

export async function add(
  id: string,
  email: string,
  options: ClientOptions & { name?: string; role: Role[]; party?: string[] },
): Promise<void> {
  printUsers(
    [
      await connect(options).send<User>('POST', '/v1/users', {
        id,
        email,
        name: options.name ?? id,
        roles: options.role,
        parties: options.party,
      }),
    ],
    options,
  );
}

export async function link(id: string, party: string, options: ClientOptions): Promise<void> {
  const api = connect(options);
  const { parties } = await api.get<User>(path`/v1/users/${id}`);
  printUsers(
    [await api.send<User>('PATCH', path`/v1/users/${id}`, { parties: [...new Set([...parties, party])] })],
    options,
  );
}

export async function token(id: string, options: ClientOptions & { name?: string }): Promise<void> {
  const issued = await connect(options).send<{ token: string }>('POST', path`/v1/users/${id}/tokens`, {
    name: options.name,
  });
  print(options.json ? json(issued) : issued.token);
}
