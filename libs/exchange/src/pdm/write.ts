import type { ApprovalDraft, ApproverDraft, CycleDraft, Item, Party, Status, Time } from '#domain';
import { enumeration, Part21Writer, real, type Token } from '#part21';
import {
  isOrganization,
  itemSharingKey,
  splitPersonName,
  timeFieldsOf,
  writableId,
} from '../writing/fields.js';
import { ORIGINATING_SYSTEM, type FormatWriter } from '../writing/format-writer.js';
import { kindLabel, levelOf } from './kind-label.js';

const STATUS_NAMES: Record<Status, string> = {
  not_yet_approved: 'not yet approved',
  approved: 'approved',
  approved_with_concession: 'approved with concession',
  rejected: 'disapproved',
  withdrawn: 'withdrawn',
};

/** Writes the PDM schema 1.2, following its usage guide. Optional descriptions are empty, not `$`, for AP203 readers. */
export class PdmWriter implements FormatWriter {
  private readonly out: Part21Writer;
  private readonly context: Token;

  constructor(timeStamp: Time) {
    this.out = new Part21Writer({
      description: 'Approvals',
      timeStamp,
      system: ORIGINATING_SYSTEM,
      schema: 'PDM_SCHEMA {1.2}',
    });
    const application = this.out.add('APPLICATION_CONTEXT', 'mechanical design');
    this.out.add('APPLICATION_PROTOCOL_DEFINITION', 'version 1.2', 'pdm_schema', 2000, application);
    this.context = this.out.add('PRODUCT_CONTEXT', '', application, 'mechanical');
  }

  cycle({ approvals, relationships }: CycleDraft, metadataOf: (approval: ApprovalDraft) => string): void {
    const written = new Map(
      approvals.map((approval) => [approval.id, this.approval(approval, metadataOf(approval))]),
    );
    for (const { type, relating, related } of relationships)
      this.out.add('APPROVAL_RELATIONSHIP', type, '', written.get(relating), written.get(related));
  }

  take(): string {
    return this.out.take();
  }

  finish(): string {
    return this.out.finish();
  }

  /**
   * Writes an approval. The schema cannot attach text to an approval itself, so the embedded metadata goes on its
   * assignment's role, or else its first approver's role, or else its status.
   */
  private approval(draft: ApprovalDraft, metadata: string): Token {
    const { out } = this;
    const { items = [], approvers = [], dueAt, stated } = draft;
    const status = out.add('APPROVAL_STATUS', STATUS_NAMES[stated?.status ?? 'not_yet_approved']);
    const approval = out.add('APPROVAL', status, levelOf(draft));
    const roles = approvers.map((approver) => this.approver(approver, approval));
    if (items.length > 0) {
      const assignment = out.add('APPLIED_APPROVAL_ASSIGNMENT', approval, [
        ...new Set(items.map((item) => this.item(item))),
      ]);
      out.add('ROLE_ASSOCIATION', out.add('OBJECT_ROLE', kindLabel(draft), metadata), assignment);
    } else if (roles[0]) {
      out.add('DESCRIPTION_ATTRIBUTE', metadata, roles[0]);
    } else {
      out.add('APPLIED_IDENTIFICATION_ASSIGNMENT', metadata, out.share('IDENTIFICATION_ROLE', 'note', ''), [
        status,
      ]);
    }
    for (const [role, time] of Object.entries({ actual: stated?.statusAt, planned: dueAt })) {
      if (time)
        out.add(
          'ROLE_ASSOCIATION',
          out.share('OBJECT_ROLE', role, ''),
          out.add('APPROVAL_DATE_TIME', this.time(time), approval),
        );
    }
    return approval;
  }

  /** Writes an approver, and returns their APPROVAL_ROLE instance. */
  private approver({ party, role, signature }: ApproverDraft, approval: Token): Token {
    const { out } = this;
    const approvalRole = out.add('APPROVAL_ROLE', role ?? '');
    const approver = out.add('APPROVAL_PERSON_ORGANIZATION', this.party(party), approval, approvalRole);
    if (signature?.signedAt) {
      const [assignment, dateRole] = timeFieldsOf(signature.signedAt).clock
        ? ['APPLIED_DATE_AND_TIME_ASSIGNMENT', 'DATE_TIME_ROLE']
        : ['APPLIED_DATE_ASSIGNMENT', 'DATE_ROLE'];
      out.add(assignment, this.time(signature.signedAt), out.share(dateRole, 'sign off'), [approver]);
    }
    return approvalRole;
  }

  private party(party: Party): Token {
    const { out } = this;
    if (isOrganization(party)) return out.share('ORGANIZATION', party.id, party.name, '');
    const [first, last] = splitPersonName(party.name);
    const person = out.share('PERSON', party.id, last, first, null, null, null);
    return party.organization === null
      ? person
      : out.share(
          'PERSON_AND_ORGANIZATION',
          person,
          out.share('ORGANIZATION', party.organization, party.organization, ''),
        );
  }

  /** Writes an item. The schema can approve product versions and actions, so any other item is written as an action. */
  private item(item: Item): Token {
    const { out } = this;
    return out.once(['item', itemSharingKey(item)], () => {
      if (!/^(part|product|document)/.test(item.type))
        return out.add(
          'ACTION',
          writableId(item.id),
          item.name ?? '',
          out.share('ACTION_METHOD', item.type, '', '', ''),
        );
      const product = out.once(['product', item.id, item.name], () => {
        const made = out.add('PRODUCT', item.id, item.name ?? '', '', [this.context]);
        out.add(
          'PRODUCT_RELATED_PRODUCT_CATEGORY',
          item.type.startsWith('document') ? 'document' : 'part',
          '',
          [made],
        );
        return made;
      });
      return out.add('PRODUCT_DEFINITION_FORMATION', item.version ?? '', '', product);
    });
  }

  private time(time: Time): Token {
    const { out } = this;
    const { year, month, day, clock } = timeFieldsOf(time);
    const date = out.add('CALENDAR_DATE', year, day, month);
    if (!clock) return date;
    const utc = out.share('COORDINATED_UNIVERSAL_TIME_OFFSET', 0, null, enumeration('exact'));
    return out.add('DATE_AND_TIME', date, out.add('LOCAL_TIME', clock[0], clock[1], real(clock[2]), utc));
  }
}
