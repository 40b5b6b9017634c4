import type { ReferenceData } from '#domain';
import { nameOfClass } from './roles.js';

/** In AP214 a `dependency` makes the related approval wait for the relating one, as a sequence does. */
const TYPES: Partial<Record<string, string>> = {
  decomposition: 'decomposition',
  sequence: 'sequence',
  dependency: 'sequence',
  precedence: 'precedence',
};

/**
 * The type of a relationship, from its text and its classes. `Approval_decomposition`, and a subclass of it, is a
 * decomposition. Undefined if no name is that of a type with rules.
 */
export function typeNamedBy(names: readonly string[], classes: ReferenceData): string | undefined {
  return names
    .flatMap((name) => [name, ...classes.lineOf(name)])
    .map((name) => nameOfClass(name).replace(/^approval[_-]?|[_-]?(of_approvals?|relationship)$/g, ''))
    .map((name) => (Object.hasOwn(TYPES, name) ? TYPES[name] : undefined))
    .find(Boolean);
}
