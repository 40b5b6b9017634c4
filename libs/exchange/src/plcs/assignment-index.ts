import { classIdOf, STANDARD_LIBRARY, type Party, type Time } from '#domain';
import { IdLists, isKind } from '#part21';
import { partyFrom } from '../parties.js';
import type { Reading } from '../read-context.js';
import { NO_DATE, timeFrom } from '../step/calendar.js';
import type { Entities, Entity, Family } from '../step/entities.js';
import { memo } from '../step/memo.js';
import { nameOfClass, type RawText } from './raw-approval.js';
import { LATER, PLCS } from './schema.js';

/** Each family of assignments, with the attribute that says what it is assigned to. */
const TARGETS: readonly [Family, string][] = [
  ...[PLCS.assignment, PLCS.approver].map((one): [Family, string] => [one, 'approval']),
  ...[
    PLCS.stateAssignment,
    PLCS.classification,
    PLCS.identification,
    PLCS.languageIndication,
    PLCS.involvement,
    PLCS.dateAssignment,
    PLCS.documentAssignment,
    PLCS.justificationAssignment,
    PLCS.support,
    PLCS.conditionAssignment,
    PLCS.effectivityAssignment,
  ].map((one): [Family, string] => [one, 'items']),
  [PLCS.assertion, 'state'],
  [PLCS.value, 'property'],
];

/** Null for the fillers, none of which is data. */
export function dataIn(entity: Entity | null, attribute: string): string | null {
  const text = entity?.text(attribute) ?? null;
  return text === null || /^\/(IGNORE|NULL|UNKNOWN)$/i.test(text.trim()) ? null : text;
}

/** In PLCS nearly all that is said of an instance is said by assignments that point at it. This finds them. */
export class Assignments {
  private readonly index = new Map<Family, IdLists>();
  private readonly classIds = memo<number, string>();

  constructor(
    readonly entities: Entities,
    readonly reading: Reading,
  ) {
    for (const [family, attribute] of TARGETS) {
      const byTarget = new IdLists(entities.file.scratch);
      this.index.set(family, byTarget);
      for (const found of entities.all(family)) {
        const assignment = laidOut(found);
        for (const target of assignment.references(attribute)) {
          // What it was meant for may be an approval, whose limits would then go unseen.
          if (!entities.file.defines(target)) throw entities.misdirected(assignment, target, []);
          byTarget.append(target, assignment.id);
        }
      }
    }
  }

  /** In the order of the file. */
  on({ id }: { id: number }, family: Family): Entity[] {
    return this.entities.findEach(this.index.get(family)?.of(id) ?? [], family).map(laidOut);
  }

  classesOf(item: { id: number }): string[] {
    return this.on(item, PLCS.classification).map((assignment) =>
      this.classIds(assignment.reference('class'), () => {
        const named = this.entities.follow(assignment, 'class', PLCS.externalClass, PLCS.class);
        const library =
          named.family === PLCS.externalClass
            ? dataIn(this.entities.followIfGiven(named, 'library', PLCS.library), 'id')
            : null;
        return classIdOf(library ?? STANDARD_LIBRARY, named.requiredText('name'));
      }),
    );
  }

  /** An assignment's classes, and its `role` if that is data. */
  rolesOf(assignment: Entity): string[] {
    return [...this.classesOf(assignment), ...[dataIn(assignment, 'role')].filter((role) => role !== null)];
  }

  /** An instance's id, name and version, from the classes of its identifications. */
  identityOf(item: { id: number }): Partial<Record<'id' | 'name' | 'version', string>> {
    const entries = this.on(item, PLCS.identification).flatMap((assignment) => {
      const roles = this.rolesOf(assignment).map(nameOfClass);
      const field = roles.some((role) => role.includes('version'))
        ? 'version'
        : roles.some((role) => role.endsWith('name'))
          ? 'name'
          : 'id';
      const text = dataIn(assignment, 'identifier');
      return text === null ? [] : [[field, text] as const];
    });
    return Object.fromEntries(entries.reverse());
  }

  /** A descriptor is a Document with text and no identity of its own. Any other document is given as it is. */
  documentsOn(item: { id: number }): {
    descriptors: RawText[];
    documents: { assignment: Entity; roles: string[] }[];
  } {
    const found: ReturnType<Assignments['documentsOn']> = { descriptors: [], documents: [] };
    for (const assignment of this.on(item, PLCS.documentAssignment)) {
      const roles = this.rolesOf(assignment);
      const document = this.entities.find(assignment.reference('document'), PLCS.product);
      if (!document || dataIn(document, 'id') !== null || this.identityOf(document).id !== undefined) {
        found.documents.push({ assignment, roles });
        continue;
      }
      const [language] = this.on(document, PLCS.languageIndication).map((one) =>
        this.entities.follow(one, 'language', PLCS.language),
      );
      const tag = [dataIn(language ?? null, 'code'), dataIn(language ?? null, 'country')]
        .filter(Boolean)
        .join('-');
      found.descriptors.push({ text: dataIn(document, 'description') ?? '', language: tag || null, roles });
    }
    return found;
  }

  datesOn(item: { id: number }): { time: Time | null; roles: string[] }[] {
    return this.on(item, PLCS.dateAssignment).map((assignment) => ({
      time: this.timeAt(assignment, 'date') ?? null,
      roles: this.rolesOf(assignment),
    }));
  }

  /** Undefined if there is none, and null if there is one that is impossible. */
  timeAt(owner: Entity, attribute: string): Time | null | undefined {
    const { entities } = this;
    const moment = entities.followIfGiven(owner, attribute, PLCS.dateTime, PLCS.date);
    if (!moment) return undefined;
    const time = moment.family === PLCS.dateTime ? entities.follow(moment, 'time', PLCS.localTime) : null;
    const clock = time && { time, zone: entities.followIfGiven(time, 'zone', PLCS.zone) };
    const read = timeFrom(
      time ? entities.follow(moment, 'date', PLCS.date) : moment,
      clock,
      this.reading.warn,
    );
    return read === NO_DATE ? undefined : read;
  }

  partyAt(owner: Entity): Party {
    const { entities } = this;
    const named = entities.follow(owner, 'party', PLCS.employee, PLCS.organization, PLCS.person);
    const person =
      named.family === PLCS.employee
        ? entities.follow(named, 'person', PLCS.person)
        : named.family === PLCS.person
          ? named
          : null;
    const organization =
      named.family === PLCS.employee
        ? entities.followIfGiven(named, 'organization', PLCS.organization)
        : person
          ? null
          : named;
    const { id = dataIn(organization, 'id'), name = dataIn(organization, 'name') } = organization
      ? this.identityOf(organization)
      : {};
    return partyFrom(
      person && {
        id: this.identityOf(person).id ?? null,
        first: dataIn(person, 'first'),
        last: dataIn(person, 'last'),
      },
      { id, name },
    );
  }

  /** The name of the first party that is assigned to an instance, if any. */
  involvedIn(item: { id: number }): string | undefined {
    return this.on(item, PLCS.involvement).map((assignment) => this.partyAt(assignment).name)[0];
  }

  /** The classes of the state that an Applied_state_assignment asserts. */
  stateOf(assignment: Entity): string[] {
    const state = this.entities.follow(assignment, 'state', PLCS.state);
    const definitions = this.on(state, PLCS.assertion).map((assertion) =>
      this.entities.follow(assertion, 'definition', PLCS.stateDefinition),
    );
    const names = (one: Entity): string[] =>
      [...this.classesOf(one), ...[dataIn(one, 'name')].filter((name) => name !== null)].slice(0, 1);
    return definitions.length > 0 ? definitions.flatMap(names) : names(state);
  }
}

function laidOut(entity: Entity): Entity {
  if (entity.family === PLCS.assertion && isKind(entity.values[0], 'reference'))
    return entity.seenAs(LATER.assertion);
  return entity.family === PLCS.value && !isKind(entity.values[1], 'reference')
    ? entity.seenAs(LATER.value)
    : entity;
}
