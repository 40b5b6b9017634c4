import { reachable, type Item } from '#domain';
import { append } from '../append.js';
import { memo } from '../step/memo.js';
import type { AssignmentIndex } from './assignment-index.js';
import { readItem } from './read-items.js';
import { referencesOf } from './references.js';
import { PLCS } from './schema.js';

/** Returns a test for whether one item is inside another. The file's assemblies are read at the first call. */
export function containmentIn(assignments: AssignmentIndex): (whole: Item, part: Item) => boolean {
  let components: Map<string, string[]> | undefined;
  const inside = memo<string, ReadonlySet<string>>();
  return (whole, part) => {
    const known = (components ??= componentsIn(assignments));
    return (
      known.has(whole.id) &&
      inside(whole.id, () => reachable([whole.id], (id) => known.get(id) ?? [])).has(part.id)
    );
  };
}

function componentsIn(assignments: AssignmentIndex): Map<string, string[]> {
  const { entities } = assignments;
  const components = new Map<string, string[]>();
  for (const usage of entities.idsOf(PLCS.usage)) {
    const [assembly, component] = entities
      .findEach(referencesOf(entities, usage), PLCS.view)
      .map((view) => readItem(assignments, view, view.id).id);
    if (assembly !== undefined && component !== undefined) append(components, assembly, component);
  }
  return components;
}
