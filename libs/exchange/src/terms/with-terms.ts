import {
  classKey,
  EMPTY_METADATA,
  isConcessionName,
  listed,
  withConcessionKind,
  type FailedCondition,
  type Justification,
  type ReferenceData,
  type Terms,
} from '#domain';
import { limitError } from '#part21';
import { mayBeRefusal } from '../ambiguous-signatures.js';
import { OWN_CLASSES } from '../plcs/vocabulary.js';
import type { FileApproval, ReadContext } from '../read-context.js';
import { limitsInDates, validDateIn } from './dates.js';
import { concessionLimitsIn, describeLimit, overlapOf, periodsIn } from './effectivities.js';
import { unreadLimit, type RawAssignment, type RawTerms } from './raw-terms.js';
import { isConcessionClass, isLimitingClass, nameOfClass } from './roles.js';
import { itemsIn, subjectsOf } from './subjects.js';

/** Gives an approval its kind, items and limits. A limit that only a concession can hold makes it a concession. */
export function withTerms(approval: FileApproval, given: RawTerms, context: ReadContext): FileApproval {
  const { place } = given;
  const items = itemsIn(given.assignments);
  if (items.length > context.limits.cycleItems)
    throw limitError(context.limits, 'cycleItems', `${place.ref} has too many items`, place);
  const raw = withImpliedLimits(given);
  if (concessionClassesIn(raw, context).length > 0 || isConcessionName(approval.purpose))
    return asConcession(approval, raw, context);

  const reason = whyNoRelease(approval, raw, context);
  // A rejected concession stops nothing, so a refusal must not become one because of what is attached to it.
  if (reason === undefined || mayBeRefusal(approval)) return asPlainApproval({ ...approval, items }, raw);
  // In an export of ours, the embedded metadata decides the kind.
  if (approval.metadata === undefined)
    context.warn({
      code: 'conditional_approval',
      message: `${place.ref} ${reason}, so it is read as a concession`,
      ...place,
    });
  return asConcession(approval, raw, context);
}

const rolesIn = (assignments: readonly RawAssignment[]): string[] => [
  ...new Set(assignments.flatMap(({ roles }) => roles)),
];

/** Adds the limits that dates and classes imply. */
function withImpliedLimits(raw: RawTerms): RawTerms {
  const limiting = [...raw.classes, ...rolesIn(raw.assignments)].filter(isLimitingClass);
  const limits = [...raw.limits, ...limitsInDates(raw.dates)];
  const unexplained = limits.length + raw.conditions.length === 0 ? limiting : [];
  return { ...raw, limits: [...limits, ...unexplained.map((name) => unreadLimit(`The limit '${name}'`))] };
}

/** The classes that make an approval a concession, with the other classes of the same assignments. */
function concessionClassesIn({ assignments, classes }: RawTerms, context: ReadContext): string[] {
  const isConcession = (classId: string): boolean => isConcessionClass(classId, context.classes);
  const assigned = rolesIn(assignments.filter(({ roles }) => roles.some(isConcession)));
  return assigned.length > 0
    ? assigned.filter((one) => one !== OWN_CLASSES.subject)
    : classes.filter(isConcession);
}

function whyNoRelease(
  { approvers = [] }: FileApproval,
  raw: RawTerms,
  { classes }: ReadContext,
): string | undefined {
  if (raw.conditions.length > 0 || raw.limits.some((limit) => !('period' in limit)))
    return 'has conditions or limits';
  if (raw.documents.some(({ roles }) => roles.some((role) => isConditionRole(role, classes))))
    return 'has a documented condition';
  const role = approvers.find((approver) => isConcessionName(approver.role))?.role;
  return role ? `has an approver in the role '${role}'` : undefined;
}

function isConditionRole(role: string, classes: ReferenceData): boolean {
  return (
    classes.isA(role, 'Documented_condition') ||
    /condition(?!_evaluation)|restriction|limitation/.test(nameOfClass(role))
  );
}

function asPlainApproval(approval: FileApproval, raw: RawTerms): FileApproval {
  const record = approval.record ?? EMPTY_METADATA;
  const effectivity = overlapOf(periodsIn(raw.limits));
  const limits = [...raw.conditions.map(({ text }) => text), ...raw.limits.flatMap(describeLimit)];
  const documents = raw.documents.map(({ roles, ...document }) => ({
    text: roles[0] ?? '',
    language: null,
    evidence: [{ kind: 'document', document } as const],
  }));
  return {
    ...approval,
    kind: 'approval',
    record: {
      ...record,
      descriptions: [...record.descriptions, ...limits.map((text) => ({ text, language: null }))],
      classifications: [
        ...raw.classes,
        ...rolesIn(raw.assignments).filter((role) => !raw.classes.includes(role)),
      ],
      reasons: [...raw.justifications.map(withoutRoles), ...documents],
      validDate: validDateIn(raw.dates),
      ...(effectivity && { effectivity }),
    },
  };
}

function asConcession(approval: FileApproval, raw: RawTerms, context: ReadContext): FileApproval {
  const classes = concessionClassesIn(raw, context);
  const { items, restrictedItems } = subjectsOf(raw, context);
  const isReason = ({ roles }: RawTerms['justifications'][number]): boolean =>
    roles.includes(OWN_CLASSES.reason);
  const documents = raw.documents.map(({ roles, ...document }) => ({
    ...document,
    role: roles.some((role) => isConditionRole(role, context.classes))
      ? (roles.find((role) => context.classes.isA(role, 'Documented_condition')) ?? 'Documented_condition')
      : (roles[0] ?? 'Documented_concession'),
  }));
  const concession: Terms = {
    class: classes.find((one) => classKey(one) !== 'concession') ?? 'Concession',
    justifications: raw.justifications.filter((one) => !isReason(one)).map(withoutRoles),
    documents,
    ...concessionLimitsIn(raw),
    restrictedItems,
  };
  const record = {
    ...(approval.record ?? EMPTY_METADATA),
    classifications: raw.classes.filter((one) => !(classes.includes(one) || classKey(one) === 'concession')),
    reasons: raw.justifications.filter(isReason).map(withoutRoles),
    validDate: validDateIn(raw.dates),
  };
  const failed = failedConditionsIn(raw, approval);
  const stated = approval.stated && {
    ...approval.stated,
    ...(failed.length > 0 && { failedConditions: failed }),
  };
  return withConcessionKind(
    { ...approval, kind: 'concession', items, record, concession, stated },
    context.classes,
  );
}

function withoutRoles({ text, language, evidence }: Justification): Justification {
  return { text, language, evidence };
}

/** The conditions that the file evaluates as false. A true result is not taken over, since no one here has checked it. */
function failedConditionsIn({ conditions }: RawTerms, { stated }: FileApproval): FailedCondition[] {
  return conditions.flatMap(({ text, failure }) => {
    if (!failure) return [];
    const inputs = failure.inputs.length > 0 ? `, with ${listed(failure.inputs)}` : '';
    return [{ text, at: failure.at ?? stated?.statusAt ?? null, comment: `Evaluated in the file${inputs}` }];
  });
}
