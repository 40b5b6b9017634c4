import { classKey, splitClassId, type ReferenceData } from '#domain';

/** A class's name without its library, in lower case with underscores. */
export function nameOfClass(classId: string): string {
  return classKey(splitClassId(classId).name);
}

export function hasRole(roles: readonly string[], name: RegExp): boolean {
  return roles.some((role) => name.test(nameOfClass(role)));
}

/**
 * True if a class or a role makes an approval a concession. A partner's class counts if its name only suggests one,
 * since mistaking a concession for a release would be the worse error.
 */
export function isConcessionClass(classId: string, classes: ReferenceData): boolean {
  return (
    classes.isA(classId, 'Concession') ||
    /concession|waiver|deviation|variance|permit/.test(nameOfClass(classId))
  );
}

/** True if a class or a role says that an approval has limits, as `Conditional_release` does. */
export function isLimitingClass(classId: string): boolean {
  return /(?<![a-z])(conditional|provisional|temporary|interim|limited|with_(conditions?|restrictions?|reservations?))/.test(
    nameOfClass(classId),
  );
}
