import type { Item, PropertyDraft, Value } from '#domain';
import { enumeration, real, type Token } from '#part21';
import { IGNORE, type DexTemplates } from './templates.js';
import { itemKindOf, OWN_CLASSES, UCUM_LIBRARY } from './vocabulary.js';

const SI_BASE_UNITS = ['m', 'kg', 's', 'A', 'K', 'mol', 'cd'];

/** Writes DEXlib's assigning_process_property, or its counterpart for a product, with a value template for each value. */
export function writeProperty(
  templates: DexTemplates,
  { subject, property, values }: PropertyDraft,
  metadata?: string,
): Token {
  const { out } = templates;
  const ofProcess = ['activity', 'method'].includes(itemKindOf(subject));
  const written = ofProcess
    ? out.add('ACTIVITY_PROPERTY', IGNORE, IGNORE, templates.item(subject))
    : out.add('ASSIGNED_PROPERTY', IGNORE, IGNORE, IGNORE, viewOf(templates, subject));
  templates.classify(written, property);
  if (metadata !== undefined)
    templates.describe(written, { text: metadata, language: null }, OWN_CLASSES.metadata);
  for (const value of values) {
    const representation = representationOf(templates, value);
    const link = out.add(
      ofProcess ? 'ACTIVITY_PROPERTY_REPRESENTATION' : 'PROPERTY_REPRESENTATION',
      IGNORE,
      written,
      representation,
      IGNORE,
    );
    if (value.role !== null) templates.classify(link, value.role);
    templates.date(representation, value.createdAt, 'Date_actual_creation');
    if (value.creator !== undefined)
      templates.assignOrganization(representation, value.creator, 'Creator_of');
  }
  return written;
}

/** Writes the view of a product version, which is what AP239 assigns a product's properties to. */
function viewOf(templates: DexTemplates, subject: Item): Token {
  const { out } = templates;
  const individual = itemKindOf(subject) === 'individual';
  const version = templates.item(individual ? subject : { ...subject, type: 'part_version' });
  return out.share(
    individual ? 'PRODUCT_AS_INDIVIDUAL_VIEW' : 'PART_VIEW_DEFINITION',
    IGNORE,
    IGNORE,
    IGNORE,
    out.share('VIEW_DEFINITION_CONTEXT', IGNORE, IGNORE, IGNORE),
    [],
    version,
  );
}

function representationOf(templates: DexTemplates, value: Value): Token {
  const { out } = templates;
  if (value.form === 'text') {
    const context = out.once(['text context'], () =>
      templates.classify(out.add('REPRESENTATION_CONTEXT', IGNORE, IGNORE), 'Representation_context'),
    );
    return out.add('REPRESENTATION', IGNORE, IGNORE, IGNORE, context, [
      out.add('STRING_REPRESENTATION_ITEM', IGNORE, value.text),
    ]);
  }
  const code = value.unit ?? '1';
  const unit = out.once(['unit', code], () =>
    templates.classify(
      out.add('UNIT', IGNORE, enumeration(SI_BASE_UNITS.includes(code) ? 'T' : 'F')),
      `${UCUM_LIBRARY}:${code}`,
    ),
  );
  const number = (amount: number): Token =>
    out.add('NUMERICAL_ITEM_WITH_UNIT', IGNORE, unit, real(amount, 'ANY_NUMBER_VALUE'));
  const items = (): Token[] => {
    if (value.form === 'numeric') return [number(value.value)];
    if (value.form === 'limit')
      return [
        out.add(
          'VALUE_LIMIT',
          IGNORE,
          enumeration(value.qualifier),
          out.add('VALUE_WITH_UNIT', unit, real(value.value, 'ANY_NUMBER_VALUE')),
        ),
      ];
    // The schema requires a range's bounds, and a nominal value, to be listed as items too.
    const inner = value.form === 'range' ? [number(value.lower), number(value.upper)] : [number(value.value)];
    return [
      value.form === 'range'
        ? out.add('VALUE_RANGE', IGNORE, ...inner)
        : out.add('VALUE_WITH_TOLERANCES', IGNORE, ...inner, real(value.lower), real(value.upper)),
      ...inner,
    ];
  };
  const context = out.once(['number context'], () =>
    templates.classify(
      out.add('NUMERICAL_REPRESENTATION_CONTEXT', IGNORE, IGNORE, null, null),
      'Numerical_representation_context',
    ),
  );
  return out.add('PROPERTY_VALUE_REPRESENTATION', IGNORE, IGNORE, IGNORE, context, items());
}
