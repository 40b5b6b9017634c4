import { splitClassId, type DocumentRef, type Item, type LocalText, type Party, type Time } from '#domain';
import { enumeration, real, type Part21Writer, type Token } from '#part21';
import {
  timeFieldsOf,
  splitPersonName,
  isOrganization,
  itemSharingKey,
  writableId,
} from '../writing/fields.js';
import { itemKindOf, OWN_CLASSES } from './vocabulary.js';

/** The placeholder for a string attribute whose value is given by an assignment instead. */
export const IGNORE = '/IGNORE';

/** Writes DEXlib's supporting templates, which the templates for approvals and properties call. */
export class DexTemplates {
  constructor(readonly out: Part21Writer) {}

  /** DEXlib's assigning_reference_data. Returns `item`. */
  classify(item: Token, classId: string): Token {
    const { out } = this;
    const { library, name } = splitClassId(classId);
    const external = out.once(['class', library, name], () =>
      out.add('EXTERNAL_CLASS', '/NULL', name, IGNORE, out.share('EXTERNAL_CLASS_LIBRARY', library, null)),
    );
    out.add('CLASSIFICATION_ASSIGNMENT', external, [item], IGNORE);
    return item;
  }

  /**
   * DEXlib's assigning_identification, or assigning_identification_with_no_organization if there is no owner. Returns
   * `item`.
   */
  identify(item: Token, text: string | null, classId: string, owner: string | null = null): Token {
    if (text === null) return item;
    const assignment = this.classify(
      this.out.add('IDENTIFICATION_ASSIGNMENT', text, IGNORE, null, [item]),
      classId,
    );
    if (owner !== null) this.assignOrganization(assignment, owner, OWN_CLASSES.owner);
    return item;
  }

  /** assigning_organization */
  assignOrganization(item: Token, organization: string, role: string): void {
    this.classify(
      this.out.add(
        'ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT',
        this.organization(organization),
        IGNORE,
        [item],
      ),
      role,
    );
  }

  /** assigning_descriptor */
  describe(item: Token, { text, language }: LocalText, classId = 'Description'): void {
    const { out } = this;
    const document = out.add('DOCUMENT', IGNORE, IGNORE, text);
    if (language !== null)
      out.add('LANGUAGE_INDICATION', document, 'description', out.share('LANGUAGE', language, null));
    this.classify(out.add('DOCUMENT_ASSIGNMENT', document, item, IGNORE), classId);
  }

  /** assigning_time */
  date(item: Token, time: Time | null | undefined, classId: string): void {
    if (time)
      this.classify(
        this.out.add('DATE_OR_DATE_TIME_ASSIGNMENT', this.time(time, true), IGNORE, [item]),
        classId,
      );
  }

  /** DEXlib's assigning_asserted_state. Returns the state assignment. */
  assertState(item: Token, classId: string): Token {
    const { out } = this;
    const state = out.add('STATE_OBSERVED', IGNORE, IGNORE);
    out.add(
      'STATE_ASSERTION',
      IGNORE,
      IGNORE,
      state,
      this.classify(out.add('STATE_DEFINITION', IGNORE, IGNORE), classId),
    );
    return out.add('APPLIED_STATE_ASSIGNMENT', state, item, out.add('STATE_ROLE', IGNORE, IGNORE));
  }

  /** Writes a date or a time. AP239 puts the month before the day. With `asMoment`, a plain date is written as midnight. */
  time(time: Time, asMoment = false): Token {
    const { out } = this;
    const { year, month, day, clock } = timeFieldsOf(time);
    const date = out.add('CALENDAR_DATE', year, month, day);
    if (!clock && !asMoment) return date;
    const [hour, minute, second] = clock ?? [0, 0, 0];
    return out.add(
      'DATE_TIME',
      date,
      out.add('LOCAL_TIME', hour, minute, real(second), out.share('TIME_OFFSET', 0, 0, enumeration('exact'))),
    );
  }

  /** representing_organization */
  organization(name: string, id: string | null = null): Token {
    return this.out.once(['organization', name, id], () =>
      this.identify(
        this.identify(this.out.add('ORGANIZATION', IGNORE, IGNORE), name, 'Organization_name'),
        id,
        'Organization_identification_code',
      ),
    );
  }

  /** DEXlib's representing_organization or representing_person_in_organization. */
  party(party: Party): Token {
    const { out } = this;
    if (isOrganization(party)) return this.organization(party.name, party.id);
    return out.once(['person', party.id, party.name, party.organization], () => {
      const [first, last] = splitPersonName(party.name);
      const person = this.identify(
        out.add('PERSON', last, first, null, null, null),
        party.id,
        OWN_CLASSES.id,
      );
      return out.add(
        'PERSON_IN_ORGANIZATION',
        person,
        this.organization(party.organization ?? '/UNKNOWN'),
        IGNORE,
      );
    });
  }

  document({ id, version, name }: Omit<DocumentRef, 'sha256'>): Token {
    const { out } = this;
    return out.once(['document', id, version, name], () => {
      const document = this.identify(
        this.identify(
          out.add('DOCUMENT', IGNORE, IGNORE, IGNORE),
          writableId(id),
          'Document_identification_code',
        ),
        name,
        'Document_name',
      );
      return this.version(out.add('DOCUMENT_VERSION', IGNORE, IGNORE, document), version);
    });
  }

  item(item: Item): Token {
    const { out } = this;
    const kind = itemKindOf(item);
    const named = (instance: Token): Token =>
      this.identify(
        this.identify(
          instance,
          writableId(item.id),
          kind === 'method' ? 'Activity_method_identification_code' : OWN_CLASSES.id,
        ),
        item.name,
        OWN_CLASSES.name,
      );
    const method = (): Token =>
      this.classify(out.add('ACTIVITY_METHOD', IGNORE, IGNORE, IGNORE, IGNORE), 'Typical_activity');
    return out.once(['item', itemSharingKey(item)], () => {
      if (kind === 'document') return this.document(item);
      if (kind === 'method' || kind === 'activity')
        return this.version(
          named(kind === 'method' ? method() : out.add('ACTIVITY', IGNORE, IGNORE, IGNORE, method())),
          item.version,
        );
      const product = out.once([kind, item.id, item.name], () => {
        const made = named(
          out.add(kind === 'part' ? 'PART' : 'PRODUCT_AS_INDIVIDUAL', IGNORE, IGNORE, IGNORE),
        );
        if (kind === 'part')
          out.add('PRODUCT_CATEGORY_ASSIGNMENT', out.share('PRODUCT_CATEGORY', null, 'part', null), [made]);
        return made;
      });
      return this.version(
        out.add(kind === 'part' ? 'PART_VERSION' : 'PRODUCT_AS_REALIZED', IGNORE, IGNORE, product),
        item.version,
      );
    });
  }

  private version(instance: Token, version: string | null): Token {
    return this.identify(instance, version, 'Version_identification_code');
  }
}
