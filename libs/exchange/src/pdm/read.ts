import { isDeepStrictEqual } from 'node:util';
import {
  decisionImpliedBy,
  EMPTY_METADATA,
  isConcessionName,
  itemKey,
  latest,
  statusNamed,
  type ApproverDraft,
  type Item,
  type Party,
  type Relationship,
  type Status,
  type Time,
} from '#domain';
import { IdMap, limitError, type Part21File, type Place, type Text } from '#part21';
import { partyFrom } from '../parties.js';
import type { FileApproval, FileCycle, ReadContext } from '../read-context.js';
import { splitIntoCycles, tooManyItemsError, type FileApprovals } from '../split-into-cycles.js';
import { approvalId } from '../step/approval-id.js';
import { NO_DATE, timeFrom, type FileTime } from '../step/calendar.js';
import { Entities, type Entity } from '../step/entities.js';
import { memo } from '../step/memo.js';
import type { RawDate } from '../terms/raw-terms.js';
import { typeNamedBy } from '../terms/relationship-type.js';
import { trimmedItem } from '../terms/trimmed-item.js';
import { withTerms } from '../terms/with-terms.js';
import { ApprovalLinks } from './approval-links.js';
import { readItem } from './read-items.js';
import { limitingDate, readPdmTerms, type ApprovalParts } from './read-terms.js';
import { PDM } from './schema.js';

const DATES = [PDM.calendarDate, PDM.ordinalDate, PDM.weekDate, PDM.yearMonth];
const ATTACHMENTS = [PDM.assignment, PDM.approver, PDM.approvalDate, PDM.relationship];

/** The cycles of a file in the PDM schema, AP203, AP214 or AP242, one at a time. */
export async function* readPdm(
  file: Part21File,
  reopen: () => Promise<Text>,
  context: ReadContext,
): AsyncGenerator<FileCycle> {
  const entities = new Entities(file, context.warn);
  const links = new ApprovalLinks(entities);
  if (!entities.hasAny(PDM.approval)) return;
  checkProtocolYear(entities, context);
  await file.fetch(reopen);
  yield* splitIntoCycles(new PdmApprovals(entities, links, context), context, new IdMap(file.scratch));
}

function checkProtocolYear(entities: Entities, { warn }: ReadContext): void {
  for (const protocol of entities.all(PDM.protocol)) {
    const year = protocol.number('year') ?? 0;
    if (year > 9999)
      warn({ code: 'misprint', message: `${protocol.label} has the year ${year}`, ...protocol.place });
  }
}

class PdmApprovals implements FileApprovals<number> {
  private readonly statuses = memo<number, string>();
  private readonly roles = memo<number, string | null>();
  private readonly parties = memo<number, Party>();
  private readonly items = memo<number, Item>();
  private readonly concessionNames = memo<string, boolean>();
  private readonly types = memo<string, string>();
  private readonly times = memo<number, FileTime>();

  constructor(
    private readonly entities: Entities,
    private readonly links: ApprovalLinks,
    private readonly context: ReadContext,
  ) {}

  keys(): Iterable<number> {
    return this.entities.idsOf(PDM.approval);
  }

  neighboursOf(id: number): readonly number[] {
    return this.links.neighboursOf(id);
  }

  placeOf(id: number): Place {
    return this.entities.getListed(id, PDM.approval).place;
  }

  /** Reads one approval. Linked instances are parsed one at a time and not kept, since an approval can have millions. */
  read(id: number): { approval: FileApproval; relationships: Relationship[] } {
    const { entities, links } = this;
    const approval = entities.getListed(id, PDM.approval);
    const statusText = this.statuses(approval.reference('status'), () =>
      entities.follow(approval, 'status', PDM.status).requiredText('name'),
    );
    const named = statusNamed(statusText);
    const status = named ?? 'not_yet_approved';
    const items = new Map<string, Item>();
    const assignments: { id: number; items: Item[] }[] = [];
    const approverIds: number[] = [];
    const bounds: RawDate[] = [];
    const approvers: ApproverDraft[] = [];
    const roles: number[] = [];
    const relationships: Relationship[] = [];
    const dates: Record<'planned' | 'actual', Time | null> = { planned: null, actual: null };
    for (const attached of links.attachedTo(id)) {
      const link = entities.find(attached, ...ATTACHMENTS);
      if (link?.entityType === PDM.assignment) {
        assignments.push({ id: link.id, items: this.addItems(link, items) });
      } else if (link?.entityType === PDM.approver) {
        this.checkApprovers(approval, approvers.push(this.approver(link, status)));
        approverIds.push(link.id);
        if (link.value('role') !== null) roles.push(link.reference('role'));
      } else if (link?.entityType === PDM.approvalDate) {
        const role = links.roleOfDate(link.id);
        if (role === 'planned' || role === 'actual')
          dates[role] = latest([dates[role], timeOrNull(this.time(link))]);
        else bounds.push(...limitingDate(role, () => this.time(link)));
      } else if (link) {
        relationships.push(this.relationship(link));
      }
    }
    const plain: FileApproval = {
      id: approvalId(entities.file, id),
      kind: 'approval',
      metadata: links.metadataOf([
        ...assignments.map((one) => one.id),
        ...roles,
        approval.reference('status'),
      ]),
      purpose: approval.text('level'),
      items: [...items.values()],
      approvers,
      dueAt: dates.planned,
      stated: {
        status,
        statusAt: dates.actual,
        source: { ...approval.place, ...(!named && { statusText }) },
      },
    };
    return {
      relationships,
      approval: this.qualified(plain, { approval, assignments, approvers: approverIds, dates: bounds }),
    };
  }

  private qualified(plain: FileApproval, parts: ApprovalParts): FileApproval {
    const names = [plain.purpose, ...(plain.approvers ?? []).map(({ role }) => role)];
    const isNamed = names.some((name) => this.concessionNames(name ?? '', () => isConcessionName(name)));
    const terms = readPdmTerms(
      this.entities,
      this.links,
      parts,
      (owner, name) => this.time(owner, name),
      isNamed,
    );
    if (!terms) return plain;
    const { record, ...approval } = withTerms(plain, terms, this.context);
    return isDeepStrictEqual(record, EMPTY_METADATA) ? approval : { ...approval, record };
  }

  private relationship(link: Entity): Relationship {
    const name = link.requiredText('name');
    return {
      type: this.types(name, () => typeNamedBy([name], this.context.classes) ?? name),
      relating: approvalId(this.entities.file, link.reference('relating')),
      related: approvalId(this.entities.file, link.reference('related')),
    };
  }

  /** Adds an assignment's items to `items`, and returns those that were not there yet. */
  private addItems(assignment: Entity, items: Map<string, Item>): Item[] {
    const { limits, key } = this.context;
    const added: Item[] = [];
    for (const id of assignment.references('items')) {
      const item = this.items(id, () => trimmedItem(readItem(this.entities, assignment, id, key)));
      if (!items.has(itemKey(item))) added.push(item);
      if (items.set(itemKey(item), item).size > limits.cycleItems)
        throw tooManyItemsError(limits, assignment.label, assignment.place);
    }
    return added;
  }

  private checkApprovers(approval: Entity, count: number): void {
    const { limits } = this.context;
    if (count <= limits.cycleApprovers) return;
    const { place } = approval;
    const found = `${count.toLocaleString('en-US')} approvers`;
    throw limitError(limits, 'cycleApprovers', `the cycle of ${place.ref} has ${found} or more`, place);
  }

  private approver(approver: Entity, status: Status): ApproverDraft {
    const { entities } = this;
    const party = this.parties(approver.reference('party'), () => this.party(approver));
    const role =
      approver.value('role') === null
        ? null
        : this.roles(
            approver.reference('role'),
            () => entities.follow(approver, 'role', PDM.role).text('role') || null,
          );
    const signOffs = this.links
      .signOffsOf(approver.id)
      .map((assignment) => this.time(assignment))
      .filter((time) => time !== NO_DATE);
    if (signOffs.length === 0) return { party, role };
    return {
      party,
      role,
      signature: { decision: decisionImpliedBy(status), signedAt: latest(signOffs), channel: 'file' },
    };
  }

  private party(approver: Entity): Party {
    const { entities } = this;
    const named = entities.follow(approver, 'party', PDM.personInOrganization, PDM.person, PDM.organization);
    const both = named.entityType === PDM.personInOrganization;
    const person = both
      ? entities.follow(named, 'person', PDM.person)
      : named.entityType === PDM.person && named;
    const organization = both
      ? entities.followOptional(named, 'organization', PDM.organization)
      : named.entityType === PDM.organization && named;
    return partyFrom(
      person ? { id: person.text('id'), first: person.text('first'), last: person.text('last') } : null,
      organization ? { id: organization.text('id'), name: organization.text('name') } : null,
    );
  }

  private time(owner: Entity, attribute = 'date'): FileTime {
    const { entities } = this;
    return this.times(owner.reference(attribute), () => {
      const moment = entities.follow(owner, attribute, PDM.dateAndTime, ...DATES, PDM.localTime);
      if (moment.entityType !== PDM.dateAndTime) return timeFrom(moment, null, this.context.warn);
      const time = entities.follow(moment, 'time', PDM.localTime);
      const clock = { time, zone: entities.followOptional(time, 'zone', PDM.zone) };
      return timeFrom(entities.follow(moment, 'date', ...DATES), clock, this.context.warn);
    });
  }
}

function timeOrNull(time: FileTime): Time | null {
  return time === NO_DATE ? null : time;
}
