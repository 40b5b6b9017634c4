import { isKind } from '#part21';
import type { Entities, Entity } from '../step/entities.js';

type Parameter = Entity['values'][number];

/** The ids that an instance refers to, in order, whatever the layout of its attributes. */
export function referencesOf({ file }: Entities, id: number): number[] {
  const idsIn = (value: Parameter): number[] =>
    Array.isArray(value) ? value.flatMap(idsIn) : isKind(value, 'reference') ? [value.id] : [];
  return (file.get(id)?.parts ?? []).flatMap(({ parameters }) => parameters.flatMap(idsIn));
}
