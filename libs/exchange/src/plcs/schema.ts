import { defineEntity } from '../step/entities.js';

/**
 * The entities of AP239's first edition. Where a later edition differs, the reader picks the layout from each
 * instance's values.
 */
export const PLCS = {
  approval: defineEntity('APPROVAL', 'status purpose planned actual'),
  status: defineEntity('APPROVAL_STATUS', 'name'),
  assignment: defineEntity('APPROVAL_ASSIGNMENT', 'approval items role'),
  approver: defineEntity('APPROVING_PERSON_ORGANIZATION', 'party date approval role'),
  relationship: defineEntity('APPROVAL_RELATIONSHIP', 'type description relating related'),

  stateAssignment: defineEntity('APPLIED_STATE_ASSIGNMENT', 'state items role'),
  assertion: defineEntity('STATE_ASSERTION', 'name description state definition'),
  stateDefinition: defineEntity('STATE_DEFINITION', 'name description'),
  state: defineEntity('STATE', 'name description', { subtypes: ['STATE_OBSERVED', 'STATE_PREDICTED'] }),

  class: defineEntity('CLASS', 'id name description'),
  externalClass: defineEntity('EXTERNAL_CLASS', 'id name description library'),
  library: defineEntity('EXTERNAL_CLASS_LIBRARY', 'id description'),
  classification: defineEntity('CLASSIFICATION_ASSIGNMENT', 'class items role'),
  identification: defineEntity('IDENTIFICATION_ASSIGNMENT', 'identifier role description items'),
  language: defineEntity('LANGUAGE', 'code country'),
  languageIndication: defineEntity('LANGUAGE_INDICATION', 'items attribute language'),

  organization: defineEntity('ORGANIZATION', 'id name'),
  person: defineEntity('PERSON', 'last first middle prefixes suffixes'),
  personInOrganization: defineEntity('PERSON_IN_ORGANIZATION', 'person organization role'),
  partyAssignment: defineEntity('ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT', 'party role items'),

  date: defineEntity('CALENDAR_DATE', 'year month day'),
  dateTime: defineEntity('DATE_TIME', 'date time'),
  localTime: defineEntity('LOCAL_TIME', 'hour minute second zone'),
  zone: defineEntity('TIME_OFFSET', 'hours minutes sense'),
  dateAssignment: defineEntity('DATE_OR_DATE_TIME_ASSIGNMENT', 'date role items'),

  documentAssignment: defineEntity('DOCUMENT_ASSIGNMENT', 'document items role'),
  file: defineEntity('DIGITAL_FILE', 'id version type', { subtypes: ['HARDCOPY'] }),
  justification: defineEntity('JUSTIFICATION', 'id name description context'),
  justificationAssignment: defineEntity('JUSTIFICATION_ASSIGNMENT', 'justification description items role'),
  support: defineEntity('JUSTIFICATION_SUPPORT_ASSIGNMENT', 'items description support role'),
  condition: defineEntity('CONDITION', 'name description'),
  conditionAssignment: defineEntity('CONDITION_ASSIGNMENT', 'condition items'),
  conditionParameter: defineEntity('CONDITION_PARAMETER', 'name description condition parameter'),
  evaluation: defineEntity('CONDITION_EVALUATION', 'name description result condition'),
  evaluationAssignment: defineEntity('CONDITION_EVALUATION_ASSIGNMENT', 'evaluation items'),
  evaluationParameter: defineEntity(
    'CONDITION_EVALUATION_PARAMETER',
    'name description evaluation parameter',
  ),
  /** Assignments that may limit an approval, and are not interpreted. Their layouts differ, so only their references are read. */
  otherAssignment: defineEntity('EVENT_ASSIGNMENT', 'assigned', {
    subtypes: ['TIME_INTERVAL_ASSIGNMENT', 'ASSUMPTION_ASSIGNMENT', 'ITEM_ASSUMED', 'LOCATION_ASSIGNMENT'],
  }),
  /** Editions differ in its attributes. In each, the first two views are the assembly and the component. */
  usage: defineEntity('NEXT_ASSEMBLY_USAGE', 'id', { subtypes: ['PROMISSORY_USAGE'] }),
  period: defineEntity('DATED_EFFECTIVITY', 'id name description start end'),
  serials: defineEntity('SERIAL_EFFECTIVITY', 'id name description start end'),
  lot: defineEntity('LOT_EFFECTIVITY', 'id name description lot size'),
  effectivityAssignment: defineEntity('EFFECTIVITY_ASSIGNMENT', 'effectivity role items'),

  product: defineEntity('PART', 'id name description', { subtypes: ['PRODUCT_AS_INDIVIDUAL', 'DOCUMENT'] }),
  version: defineEntity('PART_VERSION', 'id description product', {
    subtypes: ['PRODUCT_AS_REALIZED', 'PRODUCT_AS_PLANNED', 'DOCUMENT_VERSION'],
  }),
  view: defineEntity('PART_VIEW_DEFINITION', 'id name characterization context contexts version', {
    subtypes: ['PRODUCT_AS_INDIVIDUAL_VIEW', 'DOCUMENT_DEFINITION'],
  }),
  activity: defineEntity('ACTIVITY', 'id name description method', {
    subtypes: ['ACTIVITY_ACTUAL', 'DIRECTED_ACTIVITY'],
  }),
  method: defineEntity('ACTIVITY_METHOD', 'name description consequence purpose', {
    subtypes: ['TASK_METHOD', 'TASK_METHOD_VERSION'],
  }),

  processProperty: defineEntity('ACTIVITY_PROPERTY', 'name description subject'),
  productProperty: defineEntity('ASSIGNED_PROPERTY', 'id name description subject'),
  value: defineEntity('ACTIVITY_PROPERTY_REPRESENTATION', 'description property representation role', {
    subtypes: ['PROPERTY_REPRESENTATION'],
  }),
  representation: defineEntity('REPRESENTATION', 'id name description context items', {
    subtypes: ['PROPERTY_VALUE_REPRESENTATION'],
  }),
  text: defineEntity('STRING_REPRESENTATION_ITEM', 'name text'),
  number: defineEntity('NUMERICAL_ITEM_WITH_UNIT', 'name unit value'),
  bareNumber: defineEntity('VALUE_WITH_UNIT', 'unit value'),
  limit: defineEntity('VALUE_LIMIT', 'name qualifier limit'),
  qualifier: defineEntity('PRE_DEFINED_TYPE_QUALIFIER', 'name'),
  range: defineEntity('VALUE_RANGE', 'name lower upper'),
  tolerance: defineEntity('VALUE_WITH_TOLERANCES', 'name nominal lower upper'),
  unit: defineEntity('UNIT', 'name si', {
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
export const PLCS_N11452 = {
  assertion: defineEntity('STATE_ASSERTION', 'definition description name state'),
  value: defineEntity('PROPERTY_REPRESENTATION', 'name description property representation'),
  limit: defineEntity('VALUE_LIMIT', 'name unit value qualifiers'),
};
