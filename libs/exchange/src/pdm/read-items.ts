import type { Item } from '#domain';
import { isKind, type Instance } from '#part21';
import type { Entities, Entity } from '../step/entities.js';
import { IDENTIFIED_ENTITIES, PDM } from './schema.js';

/** Reads an item of an approval assignment. A product definition is read as the version that it defines. */
export function readItem(entities: Entities, assignment: Entity, id: number, key: string): Item {
  const known = entities.find(id, PDM.version, PDM.definition, PDM.product);
  if (known?.entityType === PDM.product) return partOf(known, null);
  if (known)
    return versionOf(
      entities,
      known.entityType === PDM.version ? known : entities.follow(known, 'formation', PDM.version),
    );
  const instance = entities.file.get(id);
  if (instance) return otherItem(entities, instance, key);
  const address = entities.file.addressOf(id);
  if (address === undefined) throw entities.referenceError(assignment, id, []);
  return { type: 'external_reference', id: address, version: null, name: null };
}

function versionOf(entities: Entities, version: Entity): Item {
  return partOf(entities.follow(version, 'product', PDM.product), version.text('id') ?? '');
}

function partOf(product: Entity, version: string | null): Item {
  return {
    type: version === null ? 'part' : 'part_version',
    id: product.requiredText('id'),
    version,
    name: product.text('name') || null,
  };
}

function otherItem(entities: Entities, { id: instanceId, parts }: Instance, key: string): Item {
  const part =
    parts.find(({ type }) => Object.hasOwn(IDENTIFIED_ENTITIES, type)) ??
    parts.find(({ parameters }) => typeof parameters[0] === 'string') ??
    parts[0];
  const { type = '', parameters = [] } = part ?? {};
  const textAt = (position: number | undefined): string | null => {
    const value = position === undefined ? null : parameters[position];
    return typeof value === 'string' && value.trim() !== '' ? value : null;
  };
  // AP242 has dozens of subtypes of product_definition. In each, attribute 3 is the version and 4 is the context.
  const [, , third, fourth] = parameters;
  const version =
    isKind(third, 'reference') &&
    isKind(fourth, 'reference') &&
    !/RELATIONSHIP$/.test(type) &&
    entities.find(third.id, PDM.version);
  if (version) return versionOf(entities, version);
  const positions = Object.hasOwn(IDENTIFIED_ENTITIES, type) ? IDENTIFIED_ENTITIES[type] : undefined;
  const id = (positions && textAt(0)) ?? `${key}${entities.file.refOf(instanceId)}`;
  return {
    type: type.toLowerCase(),
    id,
    version: textAt(positions?.version),
    name: textAt(positions?.name ?? 0),
  };
}
