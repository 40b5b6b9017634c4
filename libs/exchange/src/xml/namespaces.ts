export const AP239_NAMESPACE =
  'https://standards.iso.org/iso/ts/10303/-4439/ed-2/tech/xml-schema/domain_model';

/** Any edition of the AP239 or the AP242 domain model, and AP242's business object model before it. */
export const KNOWN_NAMESPACE = /\/10303\/-(4439|4442|3001)\//;
