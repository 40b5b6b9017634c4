import {
  EMPTY_METADATA,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type Evidence,
  type Item,
  type Justification,
  type PropertyDraft,
  type Terms,
  type Time,
} from '#domain';
import { conditionsInWords, OWN_CLASSES, statusClass } from '../plcs/vocabulary.js';
import type { Period } from '../terms/raw-terms.js';
import { writableId } from '../writing/fields.js';
import { ORIGINATING_SYSTEM, type FormatWriter } from '../writing/format-writer.js';
import { element, optionalElement, serialize, startTag, type Element } from './element.js';
import { AP239_NAMESPACE } from './namespaces.js';
import { dateTime, reference, uriOf, XmlReferencedObjects } from './referenced-objects.js';
import { assignValues } from './write-properties.js';

/** Writes AP239 Domain Model XML. Child elements must be in the order that the schema gives. */
export class XmlWriter implements FormatWriter {
  private readonly objects = new XmlReferencedObjects();
  private pending: string;

  constructor(timeStamp: Time) {
    const uos = element('dm:Uos', {
      'xmlns:dm': AP239_NAMESPACE,
      'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    });
    const header = element(
      'Header',
      {},
      optionalElement('TimeStamp', timeStamp),
      optionalElement('OriginatingSystem', ORIGINATING_SYSTEM),
    );
    this.pending = `<?xml version="1.0" encoding="UTF-8"?>\n${startTag(uos)}\n${serialize(header, '  ')}  <DataContainer xsi:type="dm:AP239DataContainer">\n`;
  }

  cycle({ approvals, relationships }: CycleDraft, metadataOf: (approval: ApprovalDraft) => string): void {
    const { objects } = this;
    const written = new Map<string, { self: Element; related: Element[] }>(
      approvals.map(({ id }) => [id, { self: objects.object('Approval', null), related: [] }]),
    );
    for (const { type, relating, related } of relationships) {
      const other = written.get(related)?.self;
      if (other)
        written
          .get(relating)
          ?.related.push(
            objects.object(
              'ApprovalRelationship',
              null,
              element('RelationType', {}, element('ClassString', {}, type)),
              reference('Related', other),
            ),
          );
    }
    for (const approval of approvals) {
      const { self, related = [] } = written.get(approval.id) ?? {};
      if (self)
        this.pending += serialize(this.approval(self, related, approval, metadataOf(approval)), '    ');
    }
  }

  property(property: PropertyDraft, metadata: string | undefined): void {
    assignValues(
      this.objects,
      property,
      metadata === undefined
        ? null
        : element(
            'Description',
            {},
            this.objects.descriptor({ text: metadata, language: null }, OWN_CLASSES.metadata),
          ),
    );
  }

  take(): string {
    const text = this.pending;
    this.pending = '';
    return text;
  }

  finish(): string {
    return `${this.take()}${this.objects.roots.map((root) => serialize(root, '    ')).join('')}  </DataContainer>\n</dm:Uos>\n`;
  }

  private approval(
    self: Element,
    related: readonly Element[],
    draft: ApprovalDraft,
    metadata: string,
  ): Element {
    const { objects } = this;
    const { purpose, items = [], approvers = [], dueAt, record = EMPTY_METADATA, concession, stated } = draft;
    const classes = concession ? [...new Set(['Concession', concession.class])] : [];
    this.assign(self, items, concession && items.length > 1 ? [...classes, OWN_CLASSES.subject] : classes);
    this.assign(self, concession?.restrictedItems ?? [], [OWN_CLASSES.restriction]);
    const descriptors = [
      typeof purpose === 'string'
        ? objects.descriptor({ text: purpose, language: null }, 'Approval_purpose')
        : null,
      record.names.map((name) => objects.descriptor(name, OWN_CLASSES.name)),
      record.descriptions.map((description) => objects.descriptor(description, 'Description')),
      objects.descriptor({ text: metadata, language: null }, OWN_CLASSES.metadata),
    ];
    const identifiers = record.identifiers.map(({ id, owner }) => {
      const { attributes } = objects.object('Identifier', null);
      return element('Identifier', {
        ...attributes,
        id,
        idRoleRef: uriOf('Approval_identification_code'),
        idContextRef: owner === null ? undefined : objects.organization(owner).attributes.uid,
      });
    });
    const terms = concession && this.terms(concession);
    return element(
      'Approval',
      self.attributes,
      objects.classifiedAs(...record.classifications, ...(items.length === 0 ? classes : [])),
      optionalElement('Description', descriptors),
      optionalElement('Id', identifiers),
      optionalElement('ValidDate', record.validDate),
      related,
      terms?.conditions,
      objects.dateAssignment(stated?.statusAt, 'Date_actual'),
      objects.dateAssignment(dueAt, OWN_CLASSES.due),
      terms?.documents,
      this.effectivities(concession ? concession.effectivity : record.effectivity, concession?.serialRanges),
      record.reasons.map((reason) => this.justification(reason, OWN_CLASSES.reason)),
      concession?.justifications.map((reason) => this.justification(reason, 'Concession_justification')),
      approvers.map((approver) => this.approver(approver)),
      objects.state(statusClass(stated?.status ?? 'not_yet_approved')),
    );
  }

  private assign(approval: Element, items: readonly Item[], classes: readonly string[]): void {
    const { objects } = this;
    for (const item of items)
      objects
        .slotsOf(item)
        .approvals.push(
          objects.object(
            'ApprovalAssignment',
            null,
            objects.classifiedAs(...classes),
            reference('AssignedApproval', approval),
          ),
        );
  }

  private approver({ party, role, signature }: ApproverDraft): Element {
    const { objects } = this;
    const named = typeof role === 'string' ? element('Role', {}, element('ClassString', {}, role)) : null;
    const signed = objects.dateAssignment(signature?.signedAt, OWN_CLASSES.signed);
    return objects.object(
      'PersonOrganizationAssignment',
      null,
      objects.classifiedAs('Authority_for_approval'),
      named,
      signed,
      reference('AssignedPersonOrganization', objects.party(party)),
    );
  }

  private effectivities(period: Period | null | undefined, ranges: Terms['serialRanges'] = []): Element[] {
    const { objects } = this;
    const bound = (name: string, time: Time | null): Element | null =>
      optionalElement(name, time && optionalElement('DateTimeString', time));
    const serial = (name: string, id: string | null): Element | null =>
      id === null ? null : element(name, {}, element('IdentifierString', {}, writableId(id)));
    // An end date without a time includes that whole day.
    const dated = (period ? [period] : []).map(({ from, to }) =>
      objects.root(
        'Effectivity',
        'DatedEffectivity',
        bound('EndDefinition', to ? dateTime(to.length === 10 ? `${to}T23:59:59.999Z` : to) : null),
        bound('StartDefinition', dateTime(from)),
      ),
    );
    const serials = ranges.map(({ from, to }) =>
      objects.root('Effectivity', 'SerialEffectivity', serial('EndId', to), serial('StartId', from)),
    );
    return [...dated, ...serials].map((effectivity) =>
      objects.object(
        'EffectivityAssignment',
        null,
        reference('AssignedEffectivity', effectivity),
        element('EffectivityIndication', {}, 'true'),
      ),
    );
  }

  private terms(terms: Terms): { conditions: Element[]; documents: Element[] } {
    const { objects } = this;
    return {
      conditions: conditionsInWords(terms).map((text) => {
        const condition = objects.object(
          'AssignedCondition',
          null,
          objects.classRef('ConditionType', 'Text_based_condition'),
          objects.text('Name', { text, language: null }),
          element('Parameter', {}),
        );
        return objects.object(
          'ConditionAssignment',
          null,
          objects.classifiedAs('Concession_condition'),
          condition,
        );
      }),
      documents: terms.documents.map((document) =>
        objects.object(
          'DocumentAssignment',
          null,
          objects.classifiedAs(document.role),
          reference('AssignedDocument', objects.document(document)),
        ),
      ),
    };
  }

  private justification(reason: Justification, role: string): Element {
    const { objects } = this;
    const support = reason.evidence.map((evidence) =>
      objects.object(
        'JustificationSupportAssignment',
        null,
        reference('AssignedSupportItem', this.evidence(evidence)),
      ),
    );
    const justification = objects.root('Justification', null, objects.text('Description', reason), support);
    return objects.object(
      'JustificationAssignment',
      null,
      objects.classifiedAs(role),
      reference('AssignedJustification', justification),
    );
  }

  private evidence(evidence: Evidence): Element {
    const { objects } = this;
    if (evidence.kind === 'document') return objects.document(evidence.document);
    if (evidence.kind === 'state') {
      const state = objects.state(evidence.state);
      objects.slotsOf(evidence.subject).states.push(state);
      return state;
    }
    const { subject, property, value, unit, createdAt } = evidence;
    return assignValues(
      objects,
      {
        subject,
        property,
        values: [{ form: 'numeric', role: 'actual', value, unit, createdAt: createdAt ?? undefined }],
      },
      objects.classifiedAs(OWN_CLASSES.cited),
    );
  }
}
