import {
  EMPTY_METADATA,
  type ApprovalDraft,
  type CycleDraft,
  type Evidence,
  type Item,
  type Justification,
  type PropertyDraft,
  type Terms,
  type Time,
} from '#domain';
import { Part21Writer, type Token } from '#part21';
import type { Period } from '../terms/raw-terms.js';
import { writableId } from '../writing/fields.js';
import { ORIGINATING_SYSTEM, type FormatWriter } from '../writing/format-writer.js';
import { DexTemplates, IGNORE } from './templates.js';
import { conditionsInWords, OWN_CLASSES, statusClass } from './vocabulary.js';
import { writeProperty } from './write-properties.js';

/** Writes AP239 in the layouts of its first edition, following DEXlib's assigning_approval and assigning_concession. */
export class PlcsWriter implements FormatWriter {
  private readonly out: Part21Writer;
  private readonly templates: DexTemplates;

  constructor(timeStamp: Time) {
    this.out = new Part21Writer({
      description: 'Approvals, concessions and properties',
      timeStamp,
      system: ORIGINATING_SYSTEM,
      schema: 'AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF',
    });
    this.templates = new DexTemplates(this.out);
  }

  cycle({ approvals, relationships }: CycleDraft, metadataOf: (approval: ApprovalDraft) => string): void {
    const written = new Map(
      approvals.map((approval) => [approval.id, this.approval(approval, metadataOf(approval))]),
    );
    for (const { type, relating, related } of relationships)
      this.out.add('APPROVAL_RELATIONSHIP', type, null, written.get(relating), written.get(related));
  }

  property(property: PropertyDraft, metadata: string | undefined): void {
    writeProperty(this.templates, property, metadata);
  }

  take(): string {
    return this.out.take();
  }

  finish(): string {
    return this.out.finish();
  }

  private approval(draft: ApprovalDraft, metadata: string): Token {
    const { out, templates } = this;
    const { purpose, items = [], approvers = [], dueAt, record = EMPTY_METADATA, concession, stated } = draft;
    const approval = out.add('APPROVAL', out.add('APPROVAL_STATUS', IGNORE), IGNORE, null, null);
    templates.assertState(approval, statusClass(stated?.status ?? 'not_yet_approved'));
    const assignment = this.assign(approval, items);
    for (const { party, role, signature } of approvers) {
      out.add(
        'APPROVING_PERSON_ORGANIZATION',
        templates.party(party),
        signature?.signedAt ? templates.time(signature.signedAt) : null,
        approval,
        role,
      );
    }
    templates.date(approval, stated?.statusAt, concession ? 'Date_actual_creation' : 'Date_actual');
    templates.date(approval, dueAt, OWN_CLASSES.due);
    templates.date(approval, record.validDate, OWN_CLASSES.valid);
    if (typeof purpose === 'string')
      templates.describe(approval, { text: purpose, language: null }, 'Approval_purpose');
    for (const { id, owner } of record.identifiers)
      templates.identify(approval, id, 'Approval_identification_code', owner);
    for (const name of record.names) templates.describe(approval, name, OWN_CLASSES.name);
    for (const description of record.descriptions) templates.describe(approval, description);
    for (const classId of record.classifications) templates.classify(approval, classId);
    for (const reason of record.reasons) this.justify(approval, reason, OWN_CLASSES.reason);
    if (concession) this.terms(approval, assignment ?? approval, concession);
    else this.period(approval, record.effectivity);
    templates.describe(approval, { text: metadata, language: null }, OWN_CLASSES.metadata);
    return approval;
  }

  private assign(approval: Token, items: readonly Item[]): Token | undefined {
    return items.length === 0
      ? undefined
      : this.out.add(
          'APPROVAL_ASSIGNMENT',
          approval,
          [...new Set(items.map((item) => this.templates.item(item)))],
          IGNORE,
        );
  }

  /**
   * Writes a concession's terms. The class `Concession` is written next to any subclass, since the receiver may not
   * have the subclass's library.
   */
  private terms(approval: Token, classified: Token, terms: Terms): void {
    const { out, templates } = this;
    for (const classId of new Set(['Concession', terms.class])) templates.classify(classified, classId);
    const restriction = this.assign(approval, terms.restrictedItems);
    if (restriction) templates.classify(restriction, OWN_CLASSES.restriction);
    for (const justification of terms.justifications)
      this.justify(approval, justification, 'Concession_justification');
    for (const document of terms.documents)
      templates.classify(
        out.add('DOCUMENT_ASSIGNMENT', templates.document(document), approval, IGNORE),
        document.role,
      );
    for (const text of conditionsInWords(terms)) {
      const condition = templates.classify(out.add('CONDITION', IGNORE, IGNORE), 'Text_based_condition');
      templates.describe(condition, { text, language: null });
      templates.classify(out.add('CONDITION_ASSIGNMENT', condition, approval), 'Concession_condition');
    }
    this.period(approval, terms.effectivity);
    for (const { from, to } of terms.serialRanges ?? [])
      out.add(
        'EFFECTIVITY_ASSIGNMENT',
        out.add(
          'SERIAL_EFFECTIVITY',
          IGNORE,
          IGNORE,
          IGNORE,
          writableId(from),
          to === null ? null : writableId(to),
        ),
        IGNORE,
        [approval],
      );
  }

  private period(approval: Token, period: Period | null | undefined): void {
    if (!period) return;
    const { out, templates } = this;
    const { from, to } = period;
    out.add(
      'EFFECTIVITY_ASSIGNMENT',
      out.add('DATED_EFFECTIVITY', IGNORE, IGNORE, IGNORE, templates.time(from), to && templates.time(to)),
      IGNORE,
      [approval],
    );
  }

  private justify(approval: Token, reason: Justification, role: string): void {
    const { out, templates } = this;
    const justification = out.add('JUSTIFICATION', IGNORE, IGNORE, IGNORE, IGNORE);
    templates.describe(justification, reason);
    templates.classify(out.add('JUSTIFICATION_ASSIGNMENT', justification, IGNORE, approval, IGNORE), role);
    for (const evidence of reason.evidence) {
      templates.classify(
        out.add('JUSTIFICATION_SUPPORT_ASSIGNMENT', justification, IGNORE, this.evidence(evidence), IGNORE),
        'Justification_support_assignment_role',
      );
    }
  }

  private evidence(evidence: Evidence): Token {
    const { templates } = this;
    if (evidence.kind === 'document') return templates.document(evidence.document);
    if (evidence.kind === 'state')
      return templates.assertState(templates.item(evidence.subject), evidence.state);
    const { subject, property, value, unit, createdAt } = evidence;
    return templates.classify(
      writeProperty(templates, {
        subject,
        property,
        values: [{ form: 'numeric', role: 'actual', value, unit, createdAt: createdAt ?? undefined }],
      }),
      OWN_CLASSES.cited,
    );
  }
}
