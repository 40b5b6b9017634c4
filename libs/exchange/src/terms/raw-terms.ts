import type { DocumentRef, Item, Justification, Terms, Time } from '#domain';
import type { Place } from '#part21';
import { isPlaceholderId } from '../writing/fields.js';
import { hasRole } from './roles.js';

/** An effectivity. An unsupported kind is `other`, and becomes a condition for a person to evaluate. */
export type RawEffectivity =
  | { readonly period: Period }
  | { readonly serials: { readonly from: string; readonly to: string | null } }
  | { readonly lot: string }
  | { readonly other: string };

export type Period = NonNullable<Terms['effectivity']>;

/** The start of a period for which the file gives only an end. */
export const NO_START = '1970-01-01';

export interface RawCondition {
  readonly text: string;
  /** Present if the file evaluates the condition as false. */
  readonly failure?: { readonly at: Time | null; readonly inputs: readonly string[] };
}

export interface RawDate {
  /** Null if the date is invalid. */
  readonly time: Time | null;
  readonly roles: readonly string[];
}

export interface RawAssignment {
  readonly roles: readonly string[];
  readonly items: readonly Item[];
}

/** Everything in a file that can qualify or limit an approval, in any format, before its classes are interpreted. */
export interface RawTerms {
  readonly place: Required<Place>;
  readonly classes: readonly string[];
  readonly assignments: readonly RawAssignment[];
  /** True if the format lists assignments in the order in which they were made. XML nests each in its item. */
  readonly assignmentsAreOrdered: boolean;
  /** Returns true if the file's product structure has `part` somewhere inside `whole`. */
  readonly contains?: (whole: Item, part: Item) => boolean;
  readonly dates: readonly RawDate[];
  readonly justifications: readonly (Justification & { readonly roles: readonly string[] })[];
  readonly documents: readonly (DocumentRef & { readonly roles: readonly string[] })[];
  readonly conditions: readonly RawCondition[];
  readonly limits: readonly RawEffectivity[];
}

/** The limit that stands for a construct which the reader does not understand. */
export function unreadLimit(what: string): RawEffectivity {
  return { other: `${what} of the file holds` };
}

/** True if the role of an effectivity says where the approval does not apply. */
export function isExclusion(roles: readonly string[]): boolean {
  return hasRole(roles, /exclu|except|(^|_)(not|non)[_-]|ineffective/);
}

/** A range of serials. Undefined if a bound is blank or a placeholder, which must not read as "no bound". */
export function serialsBetween(from: string, to: string | null): RawEffectivity | undefined {
  return [from, to].some((bound) => bound !== null && isPlaceholderId(bound))
    ? undefined
    : { serials: { from, to } };
}
