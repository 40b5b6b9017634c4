import type { Item } from '#domain';
import { CONDITION_WITHOUT_TEXT } from '../plcs/vocabulary.js';
import { NO_DATE, type FileTime } from '../step/calendar.js';
import type { Entities, Entity, EntityType } from '../step/entities.js';
import { limitsApproval } from '../terms/dates.js';
import {
  isExclusion,
  NO_START,
  serialsBetween,
  unreadLimit,
  type RawDate,
  type RawEffectivity,
  type RawTerms,
} from '../terms/raw-terms.js';
import type { ApprovalLinks } from './approval-links.js';
import { labelInLevel, parseKindLabel } from './kind-label.js';
import { readItem } from './read-items.js';
import { PDM, PDM_EFFECTIVITIES } from './schema.js';

/** The instances of one approval that can carry a role, a class, a document or an effectivity. */
export interface ApprovalParts {
  readonly approval: Entity;
  readonly assignments: readonly { readonly id: number; readonly items: readonly Item[] }[];
  readonly approvers: readonly number[];
  /** Its dates, other than the planned and the actual one. */
  readonly dates: readonly RawDate[];
}

type ReadTime = (owner: Entity, attribute: string) => FileTime;

/** Reads what qualifies or limits a PDM approval. Returns undefined if there is nothing, as in nearly every CAD export. */
export function readPdmTerms(
  entities: Entities,
  links: ApprovalLinks,
  { approval, assignments, approvers, dates }: ApprovalParts,
  timeAt: ReadTime,
  isNamedAsConcession: boolean,
): RawTerms | undefined {
  const own = [approval.id, ...approvers];
  const owners = [...own, ...assignments.map(({ id }) => id)];
  const inLevel = labelInLevel(approval.text('level'));
  const levelRoles = inLevel === undefined ? [] : [inLevel];
  const roles = [...levelRoles, ...owners.flatMap((id) => links.rolesOf(id))];
  const qualifiers = owners.flatMap((id) => links.qualifiersOf(id));
  const isPlain = dates.length + qualifiers.length === 0 && roles.every((role) => role === 'approval');
  if (isPlain && !isNamedAsConcession) return undefined;

  const ofType = (found: readonly Entity[], entityType: EntityType): Entity[] =>
    found.filter((one) => one.entityType === entityType);
  const assigned = (link: Entity): Item => readItem(entities, link, link.reference('assigned'), '');
  const classesOf = (id: number): string[] => [
    ...links.rolesOf(id).flatMap(classesInRole),
    ...ofType(links.qualifiersOf(id), PDM.classification).map(
      (one) => assigned(one).name ?? assigned(one).id,
    ),
  ];
  return {
    place: approval.place,
    classes: [...levelRoles.flatMap(classesInRole), ...own.flatMap(classesOf)],
    assignments: assignments.map(({ id, items }) => ({ roles: classesOf(id), items })),
    assignmentsAreOrdered: true,
    dates: [
      ...dates,
      ...ofType(qualifiers, PDM.dateAssignment).flatMap((one) =>
        limitingDate(entities.follow(one, 'role', PDM.dateRole).text('name') ?? '', () =>
          timeAt(one, 'date'),
        ),
      ),
    ],
    justifications: [],
    documents: ofType(qualifiers, PDM.documentReference).map((one) => {
      const { id, version, name } = assigned(one);
      return { id, version, name, sha256: null, roles: links.rolesOf(one.id) };
    }),
    conditions: [...new Set(roles)].flatMap((role) => {
      const text = parseKindLabel(role)?.limits;
      return text === undefined ? [] : [{ text: text || CONDITION_WITHOUT_TEXT }];
    }),
    limits: ofType(qualifiers, PDM.effectivityAssignment).map((one) => {
      const limit = isExclusion(links.rolesOf(one.id)) ? undefined : readEffectivity(entities, one, timeAt);
      return limit ?? unreadLimit(`Effectivity ${entities.file.refOf(one.reference('assigned'))}`);
    }),
  };
}

/** Reads a date if its role makes it a bound of the approval's period. */
export function limitingDate(role: string, read: () => FileTime): RawDate[] {
  const time = limitsApproval({ time: null, roles: [role] }) ? read() : NO_DATE;
  return time === NO_DATE ? [] : [{ time, roles: [role] }];
}

function classesInRole(role: string): string[] {
  const label = parseKindLabel(role);
  if (!label) return [role];
  return label.isConcession ? ['Concession'] : [];
}

function readEffectivity(
  entities: Entities,
  assignment: Entity,
  timeAt: ReadTime,
): RawEffectivity | undefined {
  const { period, serials, lot } = PDM_EFFECTIVITIES;
  const found = entities.find(assignment.reference('assigned'), period, serials, lot);
  if (!found) return undefined;
  if (found.entityType === lot) return { lot: found.requiredText('lot') };
  if (found.entityType === serials) return serialsBetween(found.requiredText('start'), found.text('end'));
  // A bound may also be an event, which gives null like an invalid date.
  const bound = (name: string): FileTime => {
    if (found.value(name) === null) return NO_DATE;
    return entities.find(found.reference(name), PDM.dateAndTime, PDM.calendarDate)
      ? timeAt(found, name)
      : null;
  };
  const [from, to] = [bound('start'), bound('end')];
  if (from === null || to === null) return undefined;
  return {
    period: { from: typeof from === 'string' ? from : NO_START, to: typeof to === 'string' ? to : null },
  };
}
