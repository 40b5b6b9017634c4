import type { DocumentRef, Item } from '#domain';
import type { Entity } from '../step/entities.js';
import { trimmedItem } from '../terms/trimmed-item.js';
import { textUnlessPlaceholder, type AssignmentIndex } from './assignment-index.js';
import { PLCS } from './schema.js';
import { itemTypeOf } from './vocabulary.js';

/** Reads the item of an assignment, or the subject of a property. A view is read as its version. */
export function readItem(assignments: AssignmentIndex, owner: Entity, id: number): Item {
  const { entities, context } = assignments;
  const found = entities.find(id, PLCS.view, PLCS.version, PLCS.product, PLCS.activity, PLCS.method);
  if (found?.entityType === PLCS.view)
    return readItem(assignments, found, entities.follow(found, 'version', PLCS.version).id);
  const product =
    found?.entityType === PLCS.version ? entities.follow(found, 'product', PLCS.product) : found;
  const type = found?.type ?? entities.file.get(id)?.parts[0]?.type;
  if (type === undefined) throw entities.referenceError(owner, id, []);
  const own = assignments.identityOf({ id });
  const named = product && product !== found ? assignments.identityOf(product) : own;
  const version =
    own.version ?? (found && product !== found ? (own.id ?? textUnlessPlaceholder(found, 'id')) : null);
  const kind = /^DOCUMENT/.test(type)
    ? 'document'
    : /^PRODUCT_AS/.test(type)
      ? 'individual'
      : found?.entityType === PLCS.activity
        ? 'activity'
        : found?.entityType === PLCS.method
          ? 'method'
          : 'part';
  const name = named.name ?? textUnlessPlaceholder(product ?? null, 'name');
  return trimmedItem({
    type: found ? itemTypeOf(kind, version) : type.toLowerCase(),
    id:
      named.id ?? textUnlessPlaceholder(product ?? null, 'id') ?? `${context.key}${entities.file.refOf(id)}`,
    version,
    name,
  });
}

export function readDocument(assignments: AssignmentIndex, owner: Entity, target: number): DocumentRef {
  const { id, version, name } = readItem(assignments, owner, target);
  const file = assignments.entities.find(target, PLCS.file);
  if (!file) return { id, version, name, sha256: null };
  return {
    id: assignments.identityOf(file).id ?? textUnlessPlaceholder(file, 'id') ?? id,
    version: version ?? textUnlessPlaceholder(file, 'version'),
    name,
    sha256: null,
  };
}
