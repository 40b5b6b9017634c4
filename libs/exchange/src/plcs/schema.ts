import { family } from '../step/entities.js';

/** AP239's first edition. Where a later one differs, the reader goes by each instance's values. */
export const PLCS = {
  approval: family('APPROVAL', 'status purpose planned actual'),
  status: family('APPROVAL_STATUS', 'name'),
  assignment: family('APPROVAL_ASSIGNMENT', 'approval items role'),
  approver: family('APPROVING_PERSON_ORGANIZATION', 'party date approval role'),
  relationship: family('APPROVAL_RELATIONSHIP', 'type description relating related'),

  stateAssignment: family('APPLIED_STATE_ASSIGNMENT', 'state items role'),
  assertion: family('STATE_ASSERTION', 'name description state definition'),
  stateDefinition: family('STATE_DEFINITION', 'name description'),
  state: family('STATE', 'name description', { subtypes: ['STATE_OBSERVED', 'STATE_PREDICTED'] }),

  class: family('CLASS', 'id name description'),
  externalClass: family('EXTERNAL_CLASS', 'id name description library'),
  library: family('EXTERNAL_CLASS_LIBRARY', 'id description'),
  classification: family('CLASSIFICATION_ASSIGNMENT', 'class items role'),
  identification: family('IDENTIFICATION_ASSIGNMENT', 'identifier role description items'),
  language: family('LANGUAGE', 'code country'),
  languageIndication: family('LANGUAGE_INDICATION', 'items attribute language'),

  organization: family('ORGANIZATION', 'id name'),
  person: family('PERSON', 'last first middle prefixes suffixes'),
  employee: family('PERSON_IN_ORGANIZATION', 'person organization role'),
  involvement: family('ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT', 'party role items'),

  date: family('CALENDAR_DATE', 'year month day'),
  dateTime: family('DATE_TIME', 'date time'),
  localTime: family('LOCAL_TIME', 'hour minute second zone'),
  zone: family('TIME_OFFSET', 'hours minutes sense'),
  dateAssignment: family('DATE_OR_DATE_TIME_ASSIGNMENT', 'date role items'),

  documentAssignment: family('DOCUMENT_ASSIGNMENT', 'document items role'),
  file: family('DIGITAL_FILE', 'id version type', { subtypes: ['HARDCOPY'] }),
  justification: family('JUSTIFICATION', 'id name description context'),
  justificationAssignment: family('JUSTIFICATION_ASSIGNMENT', 'justification description items role'),
  support: family('JUSTIFICATION_SUPPORT_ASSIGNMENT', 'items description support role'),
  condition: family('CONDITION', 'name description'),
  conditionAssignment: family('CONDITION_ASSIGNMENT', 'condition items'),
  period: family('DATED_EFFECTIVITY', 'id name description start end'),
  serials: family('SERIAL_EFFECTIVITY', 'id name description start end'),
  lot: family('LOT_EFFECTIVITY', 'id name description lot size'),
  effectivityAssignment: family('EFFECTIVITY_ASSIGNMENT', 'effectivity role items'),

  product: family('PART', 'id name description', { subtypes: ['PRODUCT_AS_INDIVIDUAL', 'DOCUMENT'] }),
  version: family('PART_VERSION', 'id description product', {
    subtypes: ['PRODUCT_AS_REALIZED', 'PRODUCT_AS_PLANNED', 'DOCUMENT_VERSION'],
  }),
  view: family('PART_VIEW_DEFINITION', 'id name characterization context contexts version', {
    subtypes: ['PRODUCT_AS_INDIVIDUAL_VIEW', 'DOCUMENT_DEFINITION'],
  }),
  activity: family('ACTIVITY', 'id name description method', {
    subtypes: ['ACTIVITY_ACTUAL', 'DIRECTED_ACTIVITY'],
  }),
  method: family('ACTIVITY_METHOD', 'name description consequence purpose', {
    subtypes: ['TASK_METHOD', 'TASK_METHOD_VERSION'],
  }),

  processProperty: family('ACTIVITY_PROPERTY', 'name description subject'),
  productProperty: family('ASSIGNED_PROPERTY', 'id name description subject'),
  value: family('ACTIVITY_PROPERTY_REPRESENTATION', 'description property representation role', {
    subtypes: ['PROPERTY_REPRESENTATION'],
  }),
  representation: family('REPRESENTATION', 'id name description context items', {
    subtypes: ['PROPERTY_VALUE_REPRESENTATION'],
  }),
  text: family('STRING_REPRESENTATION_ITEM', 'name text'),
  number: family('NUMERICAL_ITEM_WITH_UNIT', 'name unit value'),
  bareNumber: family('VALUE_WITH_UNIT', 'unit value'),
  limit: family('VALUE_LIMIT', 'name qualifier limit'),
  qualifier: family('PRE_DEFINED_TYPE_QUALIFIER', 'name'),
  range: family('VALUE_RANGE', 'name lower upper'),
  tolerance: family('VALUE_WITH_TOLERANCES', 'name nominal lower upper'),
  unit: family('UNIT', 'name si', {
    subtypes: [
      'CONTEXT_DEPENDENT',
      'CONVERSION_BASED',
      'DERIVED',
      'LENGTH',
      'MASS',
      'TIME',
      'PLANE_ANGLE',
      'RATIO',
      'THERMODYNAMIC_TEMPERATURE',
      'ELECTRIC_CURRENT',
    ].map((kind) => `${kind}_UNIT`),
  }),
};

/** The same entities as the later edition N11452 lays them out. */
export const LATER = {
  assertion: family('STATE_ASSERTION', 'definition description name state'),
  value: family('PROPERTY_REPRESENTATION', 'name description property representation'),
  limit: family('VALUE_LIMIT', 'name unit value qualifiers'),
};
