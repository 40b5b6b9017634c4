import {
  isPlainDate,
  splitClassId,
  type DocumentRef,
  type Item,
  type LocalText,
  type Party,
  type Time,
} from '#domain';
import { itemKindOf } from '../plcs/vocabulary.js';
import { splitPersonName, isOrganization, itemSharingKey, writableId } from '../writing/fields.js';
import { element, optionalElement, type Child, type Element } from './element.js';

/**
 * The lists of an item's child elements that are filled in later. The schema nests each kind at its own position in
 * the item.
 */
export interface ItemSlots {
  readonly approvals: Element[];
  readonly values: Element[];
  readonly states: Element[];
}

export function dateTime(time: Time): string {
  return isPlainDate(time) ? `${time}T00:00:00Z` : time;
}

export function reference(name: string, to: Element): Element {
  return element(name, { uidRef: to.attributes.uid });
}

/** Builds the objects that approvals and properties refer to, such as classes, parties and items. They are written last. */
export class XmlReferencedObjects {
  readonly roots: Element[] = [];
  private count = 0;
  private readonly shared = new Map<string, Element>();
  private readonly slots = new Map<string, ItemSlots>();

  object(name: string, type: string | null, ...children: Child[]): Element {
    return element(
      name,
      { uid: `_${++this.count}`, 'xsi:type': type === null ? undefined : `dm:${type}` },
      ...children,
    );
  }

  root(name: string, type: string | null, ...children: Child[]): Element {
    const made = this.object(name, type, ...children);
    this.roots.push(made);
    return made;
  }

  once(key: readonly unknown[], make: () => Element): Element {
    const text = JSON.stringify(key);
    const made = this.shared.get(text) ?? make();
    this.shared.set(text, made);
    return made;
  }

  classRef(name: string, classId: string): Element {
    const owl = this.once(['class', classId], () =>
      this.root('ExternalOwlClass', null, element('Class', {}, uriOf(classId))),
    );
    return element(name, {}, reference('ExternalOwlClass', owl));
  }

  classifiedAs(...classIds: readonly string[]): Element | null {
    return optionalElement(
      'ClassifiedAs',
      classIds.map((classId) => this.object('Classification', null, this.classRef('Class', classId))),
    );
  }

  text(name: string, { text, language }: LocalText): Element {
    return element(
      name,
      {},
      this.object(
        'LocalizedString',
        null,
        language && this.object('Language', null, element('LanguageCode', {}, language)),
        element('Text', {}, text),
      ),
    );
  }

  descriptor(text: LocalText, classId: string): Element {
    return this.object('Descriptor', null, this.classifiedAs(classId), this.text('Text', text));
  }

  dateAssignment(time: Time | null | undefined, role: string): Element | null {
    return time
      ? this.object(
          'DateTimeAssignment',
          null,
          this.classRef('Role', role),
          element('AssignedDate', {}, dateTime(time)),
        )
      : null;
  }

  /** Builds a state assignment. The state is identified by a SameAs link to an OWL individual. */
  state(classId: string): Element {
    const individual = this.once(['individual', classId], () =>
      this.root('ExternalOwlObject', null, element('Individual', {}, uriOf(classId))),
    );
    const state = this.root(
      'State',
      'StateObserved',
      element(
        'SameAs',
        {},
        this.object('Proxy', null, element('Individual', {}, reference('ExternalOwlObject', individual))),
      ),
    );
    return this.object('StateAssignment', null, reference('AssignedState', state));
  }

  /**
   * Builds an organization or a person. The schema's DataContainer cannot hold these directly, so each is the
   * SubObject of an ExternalRefBaseObject.
   */
  private externalObject(type: string, id: string, ...children: Child[]): Element {
    const inner = this.object('SubObject', type, ...children);
    const { attributes, ...holder } = this.object(
      'ExternalRefBaseObject',
      null,
      element('extIdRef', {}, element('FreeFormatIdentifier', {}, id)),
      inner,
    );
    this.roots.push({ ...holder, attributes: { ...attributes, typeRef: type } });
    return inner;
  }

  organization(name: string, id = name): Element {
    return this.once(['organization', name, id], () =>
      this.externalObject('Organization', id, element('Id', { id }), this.name(name)),
    );
  }

  party(party: Party): Element {
    const { id, name, organization } = party;
    if (isOrganization(party)) return this.organization(name, id);
    return this.once(['person', id, name, organization], () => {
      const [first, last] = splitPersonName(name);
      const names = this.root(
        'SimplePersonName',
        null,
        optionalElement('FirstName', first),
        element('LastName', {}, last),
      );
      const person = this.externalObject('Person', id, element('Id', { id }), reference('PersonName', names));
      return organization === null
        ? person
        : this.externalObject(
            'PersonInOrganization',
            id,
            reference('AssociatedOrganization', this.organization(organization)),
            reference('AssociatedPerson', person),
          );
    });
  }

  document({ id, version, name }: Omit<DocumentRef, 'sha256'>): Element {
    return this.once(['document', id, version, name], () => {
      const made = this.object('DocumentVersion', null, element('Id', { id: version ?? '/NULL' }));
      this.root(
        'Document',
        null,
        element('Id', { id: writableId(id) }),
        this.name(name),
        element('Versions', {}, made),
      );
      return made;
    });
  }

  slotsOf(item: Item): ItemSlots {
    const key = itemSharingKey(item);
    const slots = this.slots.get(key) ?? this.item(item);
    this.slots.set(key, slots);
    return slots;
  }

  private item(item: Item): ItemSlots {
    const slots: ItemSlots = { approvals: [], values: [], states: [] };
    const { approvals, values, states } = slots;
    const kind = itemKindOf(item);
    const [id, name] = [element('Id', { id: writableId(item.id) }), this.name(item.name)];
    const version = element('Id', { id: item.version ?? '/NULL' });
    if (kind === 'activity') {
      this.root(
        'Activity',
        'ActualActivity',
        this.classRef('ActivityType', 'Typical_activity'),
        item.name === null ? null : this.text('Description', { text: item.name, language: null }),
        id,
        approvals,
        values,
        states,
      );
    } else if (kind === 'method') {
      this.root('ActivityMethod', null, id, name, approvals, values, states);
    } else if (kind === 'individual') {
      const view = this.object(
        'IndividualPartView',
        null,
        reference('InitialContext', this.viewContext()),
        values,
      );
      const made = this.object(
        'IndividualPartVersion',
        'RealizedIndividualPart',
        version,
        element('Views', {}, view),
        approvals,
        states,
      );
      this.root('IndividualPart', null, id, name, element('Versions', {}, made));
    } else {
      const type = kind === 'part' ? 'Part' : 'Document';
      const made = this.object(`${type}Version`, null, version, approvals, values, states);
      const versions = this.once([type, item.id, item.name], () => {
        const list = element('Versions', {});
        this.root(type, null, id, name, list);
        return list;
      });
      versions.children.push(made);
    }
    return slots;
  }

  private name(text: string | null): Element | null {
    return text === null ? null : this.text('Name', { text, language: null });
  }

  private viewContext(): Element {
    const named = (name: string, text: string): Element =>
      element(name, {}, element('ProxyString', {}, text));
    return this.once(['view context'], () =>
      this.root(
        'ViewContext',
        null,
        named('ApplicationDomain', 'product life cycle support'),
        named('LifeCycleStage', 'utilization'),
      ),
    );
  }
}

export function uriOf(classId: string): string {
  const { library, name } = splitClassId(classId);
  return `${library}:${name}`;
}
