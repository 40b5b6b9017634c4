import { family } from '../step/entities.js';

/** What approvals are made of. The PDM schema, AP203, AP209, AP214 and AP242 agree on the order of attributes. */
export const PDM = {
  protocol: family('APPLICATION_PROTOCOL_DEFINITION', 'status schema year application'),
  approval: family('APPROVAL', 'status level'),
  status: family('APPROVAL_STATUS', 'name'),
  role: family('APPROVAL_ROLE', 'role'),
  approver: family('APPROVAL_PERSON_ORGANIZATION', 'party approval role'),
  approvalDate: family('APPROVAL_DATE_TIME', 'date approval'),
  relationship: family('APPROVAL_RELATIONSHIP', 'name description relating related'),
  assignment: family('APPLIED_APPROVAL_ASSIGNMENT', 'approval items', {
    supertypes: ['APPROVAL_ASSIGNMENT'],
    subtypes: ['CC_DESIGN_APPROVAL', 'FROZEN_ASSIGNMENT', 'AUTO_DESIGN_APPROVAL_ASSIGNMENT'],
  }),
  roleAssociation: family('ROLE_ASSOCIATION', 'role item'),
  description: family('DESCRIPTION_ATTRIBUTE', 'text item'),
  identification: family('APPLIED_IDENTIFICATION_ASSIGNMENT', 'text role items', {
    supertypes: ['IDENTIFICATION_ASSIGNMENT'],
  }),
  objectRole: family('OBJECT_ROLE', 'name description'),

  person: family('PERSON', 'id last first middle prefixes suffixes'),
  organization: family('ORGANIZATION', 'id name description'),
  employee: family('PERSON_AND_ORGANIZATION', 'person organization'),

  dateAssignment: family('APPLIED_DATE_AND_TIME_ASSIGNMENT', 'date role items', {
    supertypes: ['DATE_AND_TIME_ASSIGNMENT', 'DATE_ASSIGNMENT'],
    subtypes: ['APPLIED_DATE_ASSIGNMENT', 'CC_DESIGN_DATE_AND_TIME_ASSIGNMENT'],
  }),
  dateRole: family('DATE_TIME_ROLE', 'name', { subtypes: ['DATE_ROLE'] }),
  dateAndTime: family('DATE_AND_TIME', 'date time'),
  calendarDate: family('CALENDAR_DATE', 'year day month', { supertypes: ['DATE'] }),
  ordinalDate: family('ORDINAL_DATE', 'year day', { supertypes: ['DATE'] }),
  weekDate: family('WEEK_OF_YEAR_AND_DAY_DATE', 'year week day', { supertypes: ['DATE'] }),
  yearMonth: family('YEAR_MONTH', 'year month', { supertypes: ['DATE'] }),
  localTime: family('LOCAL_TIME', 'hour minute second zone'),
  zone: family('COORDINATED_UNIVERSAL_TIME_OFFSET', 'hours minutes sense'),

  product: family('PRODUCT', 'id name description contexts'),
  version: family('PRODUCT_DEFINITION_FORMATION', 'id description product', {
    subtypes: ['PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE', 'PRODUCT_AS_PLANNED'],
  }),
  definition: family('PRODUCT_DEFINITION', 'id description formation context', {
    subtypes: ['PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS', 'PHYSICALLY_MODELLED_PRODUCT_DEFINITION'],
  }),
  /** Never looked up. Most AP203 files approve one, and listing it spares them a second pass to fetch it. */
  securityClassification: family('SECURITY_CLASSIFICATION', 'name purpose level'),
};

/** Other approved things whose first attribute identifies them, with the places of their version and name. */
export const IDENTIFIED: Readonly<Record<string, { readonly version?: number; readonly name?: number }>> = {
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
