import {
  classKey,
  flawIn,
  isActual,
  splitClassId,
  ucumCode,
  type Evidence,
  type PropertyDraft,
  type Value,
} from '#domain';
import { ReadError, type Place } from '#part21';
import type { ReadContext } from '../read-context.js';
import { hasRole } from '../terms/roles.js';

/** Returns the UCUM code of a unit. An unknown unit is kept as written, and can then be compared only with itself. */
export function unitFrom(names: readonly string[], place: Place, { warn }: ReadContext): string | undefined {
  const spellings = names.map((name) => splitClassId(name).name);
  const code = spellings.map(ucumCode).find(Boolean);
  if (code !== undefined) return code === '1' ? undefined : code;
  warn({
    code: 'unknown_unit',
    message: `${place.ref} is the unit '${spellings[0] ?? ''}', which cannot be converted`,
    ...place,
  });
  return spellings[0] ?? 'unknown';
}

export function roleFrom(roles: readonly string[]): string | null {
  const [role = null] = roles;
  return role !== null && ['actual', 'required'].includes(classKey(role)) ? classKey(role) : role;
}

export function checkedValue(value: Value, place: Place): Value {
  const flaw = flawIn(value);
  if (flaw) throw new ReadError(flaw.code, `${place.ref}: ${flaw.message}`, place);
  return value;
}

/** Returns the value of a property that a justification cites: the last actual value, or else the last numeric one. */
export function citedValue({ subject, property, values }: PropertyDraft): Evidence | undefined {
  const cited = values.findLast(isActual) ?? values.findLast((one) => one.form === 'numeric');
  if (!cited) return undefined;
  return {
    kind: 'value',
    subject,
    property,
    value: cited.value,
    unit: cited.unit,
    createdAt: cited.createdAt ?? null,
  };
}

/** The name of the party that has the creator's role, or else of a party with no role. An owner is no creator. */
export function creatorAmong(
  parties: readonly { name: string; roles: readonly string[] }[],
): string | undefined {
  const creator = parties.find(({ roles }) => hasRole(roles, /creat|author(?!i)|originat|inspect|measur/));
  return (creator ?? parties.find(({ roles }) => roles.length === 0))?.name;
}
