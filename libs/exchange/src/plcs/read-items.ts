import type { DocumentRef, Item } from '#domain';
import type { Entity } from '../step/entities.js';
import { dataIn, type Assignments } from './assignment-index.js';
import { PLCS } from './schema.js';
import { typeOf } from './vocabulary.js';

/** What an assignment or a property is about. A view stands for its version. */
export function itemAt(assignments: Assignments, owner: Entity, id: number): Item {
  const { entities, reading } = assignments;
  const found = entities.find(id, PLCS.view, PLCS.version, PLCS.product, PLCS.activity, PLCS.method);
  if (found?.family === PLCS.view)
    return itemAt(assignments, found, entities.follow(found, 'version', PLCS.version).id);
  const product = found?.family === PLCS.version ? entities.follow(found, 'product', PLCS.product) : found;
  const type = found?.type ?? entities.file.get(id)?.parts[0]?.type;
  if (type === undefined) throw entities.misdirected(owner, id, []);
  const own = assignments.identityOf({ id });
  const named = product && product !== found ? assignments.identityOf(product) : own;
  const version = own.version ?? (found && product !== found ? (own.id ?? dataIn(found, 'id')) : null);
  const kind = /^DOCUMENT/.test(type)
    ? 'document'
    : /^PRODUCT_AS/.test(type)
      ? 'individual'
      : found?.family === PLCS.activity
        ? 'activity'
        : found?.family === PLCS.method
          ? 'method'
          : 'part';
  const name = named.name ?? dataIn(product ?? null, 'name');
  return {
    type: found ? typeOf(kind, version) : type.toLowerCase(),
    id: named.id ?? dataIn(product ?? null, 'id') ?? `${reading.key}${entities.file.refOf(id)}`,
    version,
    name,
  };
}

export function documentAt(assignments: Assignments, owner: Entity, target: number): DocumentRef {
  const { id, version, name } = itemAt(assignments, owner, target);
  const file = assignments.entities.find(target, PLCS.file);
  if (!file) return { id, version, name, sha256: null };
  return {
    id: assignments.identityOf(file).id ?? dataIn(file, 'id') ?? id,
    version: version ?? dataIn(file, 'version'),
    name,
    sha256: null,
  };
}
