import { KeywordSet, type Part21File } from '#part21';
import type { FileFormat } from '../file-format.js';
import { entityNames } from '../step/entities.js';
import { PLCS } from './schema.js';

/** Entities that only AP239 has. They are looked for in every file, since a DEX may give its schema any name. */
const AP239_ONLY = ['APPROVING_PERSON_ORGANIZATION', 'ACTIVITY_PROPERTY', 'ASSIGNED_PROPERTY'];

let keywords: KeywordSet | undefined;

/** Part 21 in AP239 (PLCS). */
export const plcsFormat: FileFormat = {
  extensions: ['plcs'],
  firstPassEntities: ['APPROVAL', ...AP239_ONLY],
  detect: async (file) => isPlcs(await file.firstPass()),
  async read(file) {
    const { readPlcs } = await import('./read.js');
    // A second scan keeps the other PLCS entities. Names such as REPRESENTATION fill CAD exports, so the first must not.
    keywords ??= new KeywordSet(entityNames(Object.values(PLCS)));
    return readPlcs(await file.scan(keywords), () => file.text(), file.context);
  },
};

/** Decides by the schema's name and the entities, never by dates: PLCS and PDM order CALENDAR_DATE's day and month differently. */
function isPlcs(file: Part21File): boolean {
  if (file.header().schemas.some((schema) => /^\s*AP239_.*ARM|_DEX\b/i.test(schema))) return true;
  const firstOf = (type: string): number | undefined => {
    const [first] = file.idsOf(type);
    return first;
  };
  const approval = firstOf('APPROVAL');
  const hasFourAttributes = approval !== undefined && file.get(approval)?.parts[0]?.parameters.length === 4;
  return hasFourAttributes || AP239_ONLY.some((type) => firstOf(type) !== undefined);
}
