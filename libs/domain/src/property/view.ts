import type { Time } from '../time.js';
import { assessProperties } from './assessment.js';
import { addValues, stateAt, type Property, type PropertyDraft } from './property.js';
import type { Value } from './value.js';

export interface PropertyView extends Omit<Property, 'summary'> {
  /** Why the property has its conformance, as one clause. */
  readonly message: string;
  readonly values: readonly Value[];
}

/** A property as it is at a time, when a value that was dated in the future may have begun to count. */
export function propertyViewOf(property: Property, values: readonly Value[], now: Time): PropertyView {
  const { summary, ...fields } = property;
  const [assessment] = assessProperties([property], property.subject, now);
  return { ...fields, ...stateAt(summary, now), message: assessment?.message ?? '', values };
}

/** The property that a draft would create. Values with no date are shown with none, since they have not arrived. */
export function previewProperty(draft: PropertyDraft, now: Time): PropertyView {
  const view = propertyViewOf(addValues(null, draft, now).property, draft.values, now);
  const asSent = <Kind extends Value>(value: Kind | null): Kind | null =>
    value?.createdAt === now ? { ...value, createdAt: undefined } : value;
  return { ...view, specification: asSent(view.specification), actual: asSent(view.actual) };
}
