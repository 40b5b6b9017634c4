import { classIdOf, STANDARD_LIBRARY, type Party, type Time } from '#domain';
import { IdLists, isKind } from '#part21';
import { partyFrom } from '../parties.js';
import type { ReadContext } from '../read-context.js';
import { NO_DATE, timeFrom } from '../step/calendar.js';
import type { Entities, Entity, EntityType } from '../step/entities.js';
import { memo } from '../step/memo.js';
import { nameOfClass } from '../terms/roles.js';
import type { RawText } from './raw-approval.js';
import { PLCS, PLCS_N11452 } from './schema.js';

/** Each type of assignment, with the attribute that refers to its targets. */
const TARGETS: readonly [EntityType, string][] = [
  ...[PLCS.assignment, PLCS.approver].map((one): [EntityType, string] => [one, 'approval']),
  ...[
    PLCS.stateAssignment,
    PLCS.classification,
    PLCS.identification,
    PLCS.languageIndication,
    PLCS.partyAssignment,
    PLCS.dateAssignment,
    PLCS.documentAssignment,
    PLCS.justificationAssignment,
    PLCS.support,
    PLCS.conditionAssignment,
    PLCS.evaluationAssignment,
    PLCS.effectivityAssignment,
  ].map((one): [EntityType, string] => [one, 'items']),
  [PLCS.assertion, 'state'],
  [PLCS.conditionParameter, 'condition'],
  [PLCS.evaluation, 'condition'],
  [PLCS.evaluationParameter, 'evaluation'],
  [PLCS.value, 'property'],
];

/** Returns a text attribute, or null if it is one of the placeholders `/IGNORE`, `/NULL` and `/UNKNOWN`. */
export function textUnlessPlaceholder(entity: Entity | null, attribute: string): string | null {
  const text = entity?.text(attribute) ?? null;
  return text === null || /^\/(IGNORE|NULL|UNKNOWN)$/i.test(text.trim()) ? null : text;
}

/** An index from each instance to the assignments that refer to it. PLCS attaches nearly all data through assignments. */
export class AssignmentIndex {
  private readonly index = new Map<EntityType, IdLists>();
  private readonly classIds = memo<number, string>();

  constructor(
    readonly entities: Entities,
    readonly context: ReadContext,
  ) {
    for (const [entityType, attribute] of TARGETS) {
      const byTarget = new IdLists(entities.file.scratch);
      this.index.set(entityType, byTarget);
      for (const found of entities.all(entityType)) {
        const assignment = withEditionLayout(found);
        for (const target of assignment.references(attribute)) {
          // A dangling target is an error: it may have been an approval, whose limits would then be missed.
          if (!entities.file.defines(target)) throw entities.referenceError(assignment, target, []);
          byTarget.append(target, assignment.id);
        }
      }
    }
  }

  /** In the order of the file. */
  on({ id }: { id: number }, entityType: EntityType): Entity[] {
    return this.entities
      .findEach(this.index.get(entityType)?.of(id) ?? [], entityType)
      .map(withEditionLayout);
  }

  classesOf(item: { id: number }): string[] {
    return this.on(item, PLCS.classification).map((assignment) =>
      this.classIds(assignment.reference('class'), () => {
        const named = this.entities.follow(assignment, 'class', PLCS.externalClass, PLCS.class);
        const library =
          named.entityType === PLCS.externalClass
            ? textUnlessPlaceholder(this.entities.followOptional(named, 'library', PLCS.library), 'id')
            : null;
        return classIdOf(library ?? STANDARD_LIBRARY, named.requiredText('name'));
      }),
    );
  }

  /** Returns an assignment's classes, and its `role` attribute unless that is a placeholder. */
  rolesOf(assignment: Entity): string[] {
    return [
      ...this.classesOf(assignment),
      ...[textUnlessPlaceholder(assignment, 'role')].filter((role) => role !== null),
    ];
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
      const text = textUnlessPlaceholder(assignment, 'identifier');
      return text === null ? [] : [[field, text] as const];
    });
    return Object.fromEntries(entries.reverse());
  }

  /**
   * Returns the documents assigned to an instance, in two lists. A descriptor is a Document that only holds text, and
   * has no id.
   */
  documentsOn(item: { id: number }): {
    descriptors: RawText[];
    documents: { assignment: Entity; roles: string[] }[];
  } {
    const found: ReturnType<AssignmentIndex['documentsOn']> = { descriptors: [], documents: [] };
    for (const assignment of this.on(item, PLCS.documentAssignment)) {
      const roles = this.rolesOf(assignment);
      const document = this.entities.find(assignment.reference('document'), PLCS.product);
      if (
        !document ||
        textUnlessPlaceholder(document, 'id') !== null ||
        this.identityOf(document).id !== undefined
      ) {
        found.documents.push({ assignment, roles });
        continue;
      }
      const [language] = this.on(document, PLCS.languageIndication).map((one) =>
        this.entities.follow(one, 'language', PLCS.language),
      );
      const tag = [
        textUnlessPlaceholder(language ?? null, 'code'),
        textUnlessPlaceholder(language ?? null, 'country'),
      ]
        .filter(Boolean)
        .join('-');
      found.descriptors.push({
        text: textUnlessPlaceholder(document, 'description') ?? '',
        language: tag || null,
        roles,
      });
    }
    return found;
  }

  datesOn(item: { id: number }): { time: Time | null; roles: string[] }[] {
    return this.on(item, PLCS.dateAssignment).map((assignment) => ({
      time: this.timeAt(assignment, 'date') ?? null,
      roles: this.rolesOf(assignment),
    }));
  }

  /** Reads a date attribute. Returns undefined if it is unset, and null if it is invalid. */
  timeAt(owner: Entity, attribute: string): Time | null | undefined {
    const { entities } = this;
    const moment = entities.followOptional(owner, attribute, PLCS.dateTime, PLCS.date);
    if (!moment) return undefined;
    const time = moment.entityType === PLCS.dateTime ? entities.follow(moment, 'time', PLCS.localTime) : null;
    const clock = time && { time, zone: entities.followOptional(time, 'zone', PLCS.zone) };
    const read = timeFrom(
      time ? entities.follow(moment, 'date', PLCS.date) : moment,
      clock,
      this.context.warn,
    );
    return read === NO_DATE ? undefined : read;
  }

  partyAt(owner: Entity): Party {
    const { entities } = this;
    const named = entities.follow(owner, 'party', PLCS.personInOrganization, PLCS.organization, PLCS.person);
    const person =
      named.entityType === PLCS.personInOrganization
        ? entities.follow(named, 'person', PLCS.person)
        : named.entityType === PLCS.person
          ? named
          : null;
    const organization =
      named.entityType === PLCS.personInOrganization
        ? entities.followOptional(named, 'organization', PLCS.organization)
        : person
          ? null
          : named;
    const {
      id = textUnlessPlaceholder(organization, 'id'),
      name = textUnlessPlaceholder(organization, 'name'),
    } = organization ? this.identityOf(organization) : {};
    return partyFrom(
      person && {
        id: this.identityOf(person).id ?? null,
        first: textUnlessPlaceholder(person, 'first'),
        last: textUnlessPlaceholder(person, 'last'),
      },
      { id, name },
    );
  }

  /** The parties that are assigned to an instance, with the roles of their assignments. */
  partiesOn(item: { id: number }): { name: string; roles: string[] }[] {
    return this.on(item, PLCS.partyAssignment).map((one) => ({
      name: this.partyAt(one).name,
      roles: this.rolesOf(one),
    }));
  }

  /** The classes of the state that an Applied_state_assignment asserts. */
  stateOf(assignment: Entity): string[] {
    const state = this.entities.follow(assignment, 'state', PLCS.state);
    const definitions = this.on(state, PLCS.assertion).map((assertion) =>
      this.entities.follow(assertion, 'definition', PLCS.stateDefinition),
    );
    const names = (one: Entity): string[] =>
      [...this.classesOf(one), ...[textUnlessPlaceholder(one, 'name')].filter((name) => name !== null)].slice(
        0,
        1,
      );
    return definitions.length > 0 ? definitions.flatMap(names) : names(state);
  }
}

function withEditionLayout(entity: Entity): Entity {
  if (entity.entityType === PLCS.assertion && isKind(entity.values[0], 'reference'))
    return entity.withLayout(PLCS_N11452.assertion);
  return entity.entityType === PLCS.value && !isKind(entity.values[1], 'reference')
    ? entity.withLayout(PLCS_N11452.value)
    : entity;
}
