import { describeCondition, listed, type Item, type Status, type Terms } from '#domain';

/** Countersign's own class library, for concepts that the PLCS standard library lacks. */
const OWN_LIBRARY = 'urn:countersign:rdl';
export const UCUM_LIBRARY = 'urn:oid:2.16.840.1.113883.6.8';

export const OWN_CLASSES = {
  metadata: `${OWN_LIBRARY}:Note`,
  name: `${OWN_LIBRARY}:Name`,
  id: `${OWN_LIBRARY}:Identifier`,
  owner: `${OWN_LIBRARY}:Owner_of`,
  due: `${OWN_LIBRARY}:Date_planned`,
  valid: `${OWN_LIBRARY}:Date_valid`,
  signed: `${OWN_LIBRARY}:Date_signed_off`,
  reason: `${OWN_LIBRARY}:Reason_for_approval`,
  restriction: `${OWN_LIBRARY}:Restriction`,
  /** In XML, marks each of a concession's own items if it has several. */
  subject: `${OWN_LIBRARY}:Subject`,
  /** A value that is only quoted as evidence, and is no new measurement. */
  cited: `${OWN_LIBRARY}:Cited_value`,
};

export function statusClass(status: Status): string {
  return status.charAt(0).toUpperCase() + status.slice(1);
}

export type ItemKind = 'part' | 'individual' | 'activity' | 'method' | 'document';

export function itemKindOf({ type }: Item): ItemKind {
  if (/^product_as_|individual|serial/.test(type)) return 'individual';
  if (/method/.test(type)) return 'method';
  if (/activity|action|task|process/.test(type)) return 'activity';
  return type.startsWith('document') ? 'document' : 'part';
}

export function itemTypeOf(kind: ItemKind, version: string | null): string {
  return {
    part: version === null ? 'part' : 'part_version',
    individual: 'product_as_realized',
    activity: 'activity',
    method: 'activity_method',
    document: 'document_version',
  }[kind];
}

/** Returns each condition and limit as a sentence, so that systems that ignore the embedded metadata still show them. */
export function conditionsInWords({ conditions, serials, lots, quantity }: Terms): string[] {
  return [
    ...conditions.map(describeCondition),
    ...(serials.length > 0 ? [`Only for serial ${listed(serials, Infinity)}`] : []),
    ...(lots.length > 0 ? [`Only for lot ${listed(lots, Infinity)}`] : []),
    ...(quantity === null ? [] : [`Only for a quantity of ${quantity}`]),
  ];
}

export const CONDITION_WITHOUT_TEXT = 'A condition that the file does not put into words';
