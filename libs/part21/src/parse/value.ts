export interface Reference {
  readonly kind: 'reference';
  readonly id: number;
}

/** `.AHEAD.`, `.T.`: the name in upper case, without its dots. */
export interface Enumeration {
  readonly kind: 'enumeration';
  readonly name: string;
}

/** `LENGTH_MEASURE(2.5)` */
export interface Typed {
  readonly kind: 'typed';
  readonly type: string;
  readonly value: Value;
}

/** A binary, or one of edition 3's constants and value instances, as it was written. */
export interface Opaque {
  readonly kind: 'opaque';
  readonly text: string;
}

/** `$` and `*` are null. */
export type Value = string | number | null | Reference | Enumeration | Typed | Opaque | Value[];

export interface PartialEntity {
  /** The entity's name, in upper case. */
  readonly type: string;
  readonly parameters: readonly Value[];
}

export interface Instance {
  readonly id: number;
  readonly line: number;
  /** A complex instance has a part for each entity, holding only that entity's own attributes. */
  readonly complex: boolean;
  readonly parts: readonly PartialEntity[];
}

export function isKind<Kind extends (Reference | Enumeration | Typed | Opaque)['kind']>(
  value: Value | undefined,
  kind: Kind,
): value is Extract<Value, { kind: Kind }> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && value.kind === kind;
}
