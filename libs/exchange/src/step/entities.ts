import {
  IdSet,
  isKind,
  ReadError,
  type Instance,
  type PartialEntity,
  type Part21File,
  type Place,
  type Value,
  type Warn,
} from '#part21';

/** An EXPRESS entity, together with the subtypes that only add attributes after its own. */
export interface EntityType {
  readonly name: string;
  /** The names of its attributes, in order. */
  readonly attributes: readonly string[];
  readonly subtypes: readonly string[];
  /** The supertypes that declare its first attributes. A complex instance lists those attributes separately. */
  readonly supertypes: readonly string[];
}

export function defineEntity(
  name: string,
  attributes: string,
  more: Partial<Pick<EntityType, 'subtypes' | 'supertypes'>> = {},
): EntityType {
  return { name, attributes: attributes.split(' '), subtypes: [], supertypes: [], ...more };
}

export function entityNames(entityTypes: readonly EntityType[]): string[] {
  return entityTypes.flatMap(({ name, subtypes }) => [name, ...subtypes]);
}

/**
 * An instance read as one entity type, with access to its attributes by name. Accessors of required values throw a
 * ReadError if the value is missing.
 */
export class Entity {
  constructor(
    private readonly file: Part21File,
    private readonly instance: Instance,
    readonly entityType: EntityType,
    readonly type: string,
    readonly values: readonly Value[],
  ) {}

  get id(): number {
    return this.instance.id;
  }

  get place(): Required<Place> {
    return { line: this.instance.line, ref: this.file.refOf(this.id) };
  }

  get label(): string {
    return `${this.place.ref} ${this.type}`;
  }

  value(attribute: string): Value {
    return this.values[this.entityType.attributes.indexOf(attribute)] ?? null;
  }

  text(attribute: string): string | null {
    const value = this.value(attribute);
    return typeof value === 'string' ? value : null;
  }

  requiredText(attribute: string): string {
    return this.text(attribute) ?? this.throwMissing(attribute);
  }

  /** Returns null if the attribute is unset, and NaN if it is not a number. */
  number(attribute: string): number | null {
    const given = this.value(attribute);
    const value = isKind(given, 'typed') ? given.value : given;
    return value === null || typeof value === 'number' ? value : NaN;
  }

  enumeration(attribute: string): string | null {
    const value = this.value(attribute);
    return isKind(value, 'enumeration') ? value.name : null;
  }

  reference(attribute: string): number {
    const value = this.value(attribute);
    return isKind(value, 'reference') ? value.id : this.throwMissing(attribute);
  }

  /** Returns the ids in a list of references. A single reference counts as a list of one. */
  references(attribute: string): number[] {
    const value = this.value(attribute);
    return (Array.isArray(value) ? value : [value]).map((member) =>
      isKind(member, 'reference') ? member.id : this.throwMissing(attribute),
    );
  }

  firstReference(attribute: string): number {
    return this.references(attribute)[0] ?? this.throwMissing(attribute);
  }

  /** Returns the same instance, read with the attribute order of another edition of the schema. */
  withLayout(layout: EntityType): Entity {
    return new Entity(this.file, this.instance, layout, this.type, this.values);
  }

  throwMissing(attribute: string): never {
    throw new ReadError('missing_value', `${this.label} has no usable ${attribute}`, this.place);
  }
}

/** Looks up entities in a scanned file, and checks the type of each reference that it follows. */
export class Entities {
  constructor(
    readonly file: Part21File,
    private readonly warn: Warn,
    /** Entity types whose number of attributes differs between editions. Extra attributes on these raise no warning. */
    private readonly variableLength: readonly EntityType[] = [],
  ) {}

  *idsOf({ name, subtypes }: EntityType): Generator<number> {
    for (const type of [name, ...subtypes]) yield* this.file.idsOf(type);
  }

  hasAny(of: EntityType): boolean {
    return this.idsOf(of).next().done !== true;
  }

  setOf(of: EntityType): IdSet {
    const ids = new IdSet();
    for (const id of this.idsOf(of)) ids.add(id);
    return ids;
  }

  *all(of: EntityType): Generator<Entity> {
    for (const id of this.idsOf(of)) {
      const entity = this.find(id, of);
      if (entity) yield entity;
    }
  }

  /** Reads an instance as the first of `entityTypes` that it matches. */
  find(id: number, ...entityTypes: EntityType[]): Entity | undefined {
    const instance = this.file.get(id);
    if (!instance) return undefined;
    for (const candidate of entityTypes) {
      const part = partIn(instance, candidate);
      if (!part) continue;
      if (instance.complex)
        return new Entity(this.file, instance, candidate, part.type, complexValues(instance, candidate));
      const entity = new Entity(this.file, instance, candidate, part.type, part.parameters);
      const [found, expected] = [part.parameters.length, candidate.attributes.length];
      if (
        found < expected ||
        (found > expected && part.type === candidate.name && !this.variableLength.includes(candidate))
      ) {
        this.warn({
          code: 'misprint',
          message: `${entity.label} has ${found} parameters, not ${expected}`,
          ...entity.place,
        });
      }
      return entity;
    }
    return undefined;
  }

  /** Like `find` for several ids, skipping the instances that match none of the types. */
  findEach(ids: readonly number[], ...entityTypes: EntityType[]): Entity[] {
    const found: Entity[] = [];
    for (const id of ids) {
      const entity = this.find(id, ...entityTypes);
      if (entity) found.push(entity);
    }
    return found;
  }

  /**
   * Reads an id that `idsOf` listed. This can still throw: the scan matches only letters, digits and underscores, so
   * it also lists `NAME-X` and `!NAME`.
   */
  getListed(id: number, entityType: EntityType): Entity {
    const entity = this.find(id, entityType);
    if (entity) return entity;
    const ref = this.file.refOf(id);
    throw new ReadError('syntax_error', `${ref} has a name that is like ${entityType.name}, but is another`, {
      line: this.file.get(id)?.line,
      ref,
    });
  }

  follow(from: Entity, attribute: string, ...entityTypes: EntityType[]): Entity {
    return this.require(from, from.reference(attribute), ...entityTypes);
  }

  followOptional(from: Entity, attribute: string, ...entityTypes: EntityType[]): Entity | null {
    return from.value(attribute) === null ? null : this.follow(from, attribute, ...entityTypes);
  }

  require(from: Entity, id: number, ...entityTypes: EntityType[]): Entity {
    const entity = this.find(id, ...entityTypes);
    if (entity) return entity;
    throw this.referenceError(from, id, entityTypes);
  }

  /** Builds the error for a dangling reference, or for a reference to an instance of the wrong type. */
  referenceError(from: Entity, id: number, entityTypes: readonly EntityType[]): ReadError {
    const refersTo = `${from.label} refers to ${this.file.refOf(id)}`;
    const address = this.file.addressOf(id);
    if (this.file.defines(id)) {
      return new ReadError(
        'wrong_reference',
        `${refersTo}, which is no ${entityTypes.map(({ name }) => name).join(' or ')}`,
        from.place,
      );
    }
    const why =
      address === undefined ? 'which the file does not define' : `which is in another file (${address})`;
    return new ReadError('missing_reference', `${refersTo}, ${why}`, from.place);
  }
}

function complexValues({ parts }: Instance, { supertypes, name, subtypes }: EntityType): Value[] {
  return [...supertypes, name, ...subtypes].flatMap(
    (type) => parts.find((part) => part.type === type)?.parameters ?? [],
  );
}

function partIn({ parts }: Instance, { name, subtypes }: EntityType): PartialEntity | undefined {
  for (const part of parts) if (part.type === name || subtypes.includes(part.type)) return part;
  return undefined;
}
