import { defineEntity } from '../step/entities.js';

/** The entities that describe approvals. The PDM schema, AP203, AP209, AP214 and AP242 agree on the order of attributes. */
export const PDM = {
  protocol: defineEntity('APPLICATION_PROTOCOL_DEFINITION', 'status schema year application'),
  approval: defineEntity('APPROVAL', 'status level'),
  status: defineEntity('APPROVAL_STATUS', 'name'),
  role: defineEntity('APPROVAL_ROLE', 'role'),
  approver: defineEntity('APPROVAL_PERSON_ORGANIZATION', 'party approval role'),
  approvalDate: defineEntity('APPROVAL_DATE_TIME', 'date approval'),
  relationship: defineEntity('APPROVAL_RELATIONSHIP', 'name description relating related'),
  assignment: defineEntity('APPLIED_APPROVAL_ASSIGNMENT', 'approval items', {
    supertypes: ['APPROVAL_ASSIGNMENT'],
    subtypes: ['CC_DESIGN_APPROVAL', 'FROZEN_ASSIGNMENT', 'AUTO_DESIGN_APPROVAL_ASSIGNMENT'],
  }),
  roleAssociation: defineEntity('ROLE_ASSOCIATION', 'role item'),
  description: defineEntity('DESCRIPTION_ATTRIBUTE', 'text item'),
  identification: defineEntity('APPLIED_IDENTIFICATION_ASSIGNMENT', 'text role items', {
    supertypes: ['IDENTIFICATION_ASSIGNMENT'],
  }),
  classification: defineEntity('APPLIED_CLASSIFICATION_ASSIGNMENT', 'assigned role items', {
    supertypes: ['CLASSIFICATION_ASSIGNMENT'],
  }),
  documentReference: defineEntity('APPLIED_DOCUMENT_REFERENCE', 'assigned source items', {
    supertypes: ['DOCUMENT_REFERENCE'],
    subtypes: ['CC_DESIGN_SPECIFICATION_REFERENCE'],
  }),
  effectivityAssignment: defineEntity('APPLIED_EFFECTIVITY_ASSIGNMENT', 'assigned items', {
    supertypes: ['EFFECTIVITY_ASSIGNMENT'],
  }),
  objectRole: defineEntity('OBJECT_ROLE', 'name description'),

  person: defineEntity('PERSON', 'id last first middle prefixes suffixes'),
  organization: defineEntity('ORGANIZATION', 'id name description'),
  personInOrganization: defineEntity('PERSON_AND_ORGANIZATION', 'person organization'),

  dateAssignment: defineEntity('APPLIED_DATE_AND_TIME_ASSIGNMENT', 'date role items', {
    supertypes: ['DATE_AND_TIME_ASSIGNMENT', 'DATE_ASSIGNMENT'],
    subtypes: ['APPLIED_DATE_ASSIGNMENT', 'CC_DESIGN_DATE_AND_TIME_ASSIGNMENT'],
  }),
  dateRole: defineEntity('DATE_TIME_ROLE', 'name', { subtypes: ['DATE_ROLE'] }),
  dateAndTime: defineEntity('DATE_AND_TIME', 'date time'),
  calendarDate: defineEntity('CALENDAR_DATE', 'year day month', { supertypes: ['DATE'] }),
  ordinalDate: defineEntity('ORDINAL_DATE', 'year day', { supertypes: ['DATE'] }),
  weekDate: defineEntity('WEEK_OF_YEAR_AND_DAY_DATE', 'year week day', { supertypes: ['DATE'] }),
  yearMonth: defineEntity('YEAR_MONTH', 'year month', { supertypes: ['DATE'] }),
  localTime: defineEntity('LOCAL_TIME', 'hour minute second zone'),
  zone: defineEntity('COORDINATED_UNIVERSAL_TIME_OFFSET', 'hours minutes sense'),

  product: defineEntity('PRODUCT', 'id name description contexts'),
  version: defineEntity('PRODUCT_DEFINITION_FORMATION', 'id description product', {
    subtypes: ['PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE', 'PRODUCT_AS_PLANNED'],
  }),
  definition: defineEntity('PRODUCT_DEFINITION', 'id description formation context', {
    subtypes: ['PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS', 'PHYSICALLY_MODELLED_PRODUCT_DEFINITION'],
  }),
  /** Listed only so that the first pass keeps it. Most AP203 files approve one, and would otherwise need a second pass. */
  securityClassification: defineEntity('SECURITY_CLASSIFICATION', 'name purpose level'),
};

/** The effectivities that an approval may be assigned. They are fetched on request, so the first pass does not keep them. */
export const PDM_EFFECTIVITIES = {
  period: defineEntity('DATED_EFFECTIVITY', 'id end start', { supertypes: ['EFFECTIVITY'] }),
  serials: defineEntity('SERIAL_NUMBERED_EFFECTIVITY', 'id start end', { supertypes: ['EFFECTIVITY'] }),
  lot: defineEntity('LOT_EFFECTIVITY', 'id lot size', { supertypes: ['EFFECTIVITY'] }),
};

/** Other approvable entities whose first attribute is their id, with the positions of their version and name attributes. */
export const IDENTIFIED_ENTITIES: Readonly<
  Record<string, { readonly version?: number; readonly name?: number }>
> = {
  ACTION: {},
  CERTIFICATION: {},
  CONFIGURATION_EFFECTIVITY: {},
  CONFIGURATION_ITEM: { name: 1 },
  CONTRACT: {},
  DIRECTED_ACTION: {},
  DOCUMENT: { name: 1 },
  DOCUMENT_FILE: { name: 1 },
  EXECUTED_ACTION: {},
  VERSIONED_ACTION_REQUEST: { version: 1, name: 2 },
};
