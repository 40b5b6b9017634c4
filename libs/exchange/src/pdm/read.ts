import {
  decisionImpliedBy,
  itemKey,
  latest,
  relationshipType,
  statusNamed,
  type ApproverDraft,
  type Item,
  type Party,
  type Relationship,
  type Status,
  type Time,
} from '#domain';
import { IdMap, pastLimit, type Part21File, type Place, type Text } from '#part21';
import { cyclesAmong, tooManyItems, type FileApprovals } from '../split-into-cycles.js';
import { partyFrom } from '../parties.js';
import type { FileCycle, NotedApproval, Reading } from '../read-context.js';
import { approvalId } from '../step/approval-id.js';
import { NO_DATE, timeFrom, type FileTime } from '../step/calendar.js';
import { Entities, type Entity } from '../step/entities.js';
import { memo } from '../step/memo.js';
import { Links } from './approval-links.js';
import { readItem } from './read-items.js';
import { PDM } from './schema.js';

const DATES = [PDM.calendarDate, PDM.ordinalDate, PDM.weekDate, PDM.yearMonth];
const ATTACHMENTS = [PDM.assignment, PDM.approver, PDM.approvalDate, PDM.relationship];

/** The cycles of a file in the PDM schema, AP203, AP214 or AP242, one at a time. */
export async function* readPdm(
  file: Part21File,
  reopen: () => Promise<Text>,
  reading: Reading,
): AsyncGenerator<FileCycle> {
  const entities = new Entities(file, reading.warn);
  const links = new Links(entities);
  if (!entities.hasAny(PDM.approval)) return;
  checkProtocolYear(entities, reading);
  await file.fetch(reopen);
  yield* cyclesAmong(new PdmApprovals(entities, links, reading), reading, new IdMap(file.scratch));
}

function checkProtocolYear(entities: Entities, { warn }: Reading): void {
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
  private readonly times = memo<number, FileTime>();

  constructor(
    private readonly entities: Entities,
    private readonly links: Links,
    private readonly reading: Reading,
  ) {}

  keys(): Iterable<number> {
    return this.entities.idsOf(PDM.approval);
  }

  neighboursOf(id: number): readonly number[] {
    return this.links.neighboursOf(id);
  }

  placeOf(id: number): Place {
    return this.entities.known(id, PDM.approval).place;
  }

  /** Attachments are parsed one at a time, and only what they say is held: a file can have millions on one approval. */
  read(id: number): { approval: NotedApproval; relationships: Relationship[] } {
    const { entities, links } = this;
    const approval = entities.known(id, PDM.approval);
    const statusText = this.statuses(approval.reference('status'), () =>
      entities.follow(approval, 'status', PDM.status).requiredText('name'),
    );
    const named = statusNamed(statusText);
    const status = named ?? 'not_yet_approved';
    const items = new Map<string, Item>();
    const assignments: number[] = [];
    const approvers: ApproverDraft[] = [];
    const roles: number[] = [];
    const relationships: Relationship[] = [];
    const dates: Record<'planned' | 'actual', Time | null> = { planned: null, actual: null };
    for (const attached of links.attachedTo(id)) {
      const link = entities.find(attached, ...ATTACHMENTS);
      if (link?.family === PDM.assignment) {
        assignments.push(link.id);
        this.addItems(link, items);
      } else if (link?.family === PDM.approver) {
        this.checkApprovers(approval, approvers.push(this.approver(link, status)));
        if (link.value('role') !== null) roles.push(link.reference('role'));
      } else if (link?.family === PDM.approvalDate) {
        const role = links.roleOfDate(link.id);
        if (role === 'planned' || role === 'actual')
          dates[role] = latest([dates[role], timeOrNull(this.time(link))]);
      } else if (link) {
        relationships.push(this.relationship(link));
      }
    }
    return {
      relationships,
      approval: {
        id: approvalId(entities.file, id),
        kind: assignments.some((one) => links.isOfConcession(one)) ? 'concession' : 'approval',
        note: links.noteOn([...assignments, ...roles, approval.reference('status')]),
        purpose: approval.text('level'),
        items: [...items.values()],
        approvers,
        dueAt: dates.planned,
        stated: {
          status,
          statusAt: dates.actual,
          source: { ...approval.place, ...(!named && { statusText }) },
        },
      },
    };
  }

  private relationship(link: Entity): Relationship {
    return {
      type: relationshipType(link.requiredText('name')),
      relating: approvalId(this.entities.file, link.reference('relating')),
      related: approvalId(this.entities.file, link.reference('related')),
    };
  }

  private addItems(assignment: Entity, items: Map<string, Item>): void {
    const { limits, key } = this.reading;
    for (const id of assignment.references('items')) {
      const item = this.items(id, () => readItem(this.entities, assignment, id, key));
      if (items.set(itemKey(item), item).size > limits.cycleItems)
        throw tooManyItems(limits, assignment.label, assignment.place);
    }
  }

  private checkApprovers(approval: Entity, count: number): void {
    const { limits } = this.reading;
    if (count <= limits.cycleApprovers) return;
    const { place } = approval;
    const found = `${count.toLocaleString('en-US')} approvers`;
    throw pastLimit(limits, 'cycleApprovers', `the cycle of ${place.ref} has ${found} or more`, place);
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
    const named = entities.follow(approver, 'party', PDM.employee, PDM.person, PDM.organization);
    const both = named.family === PDM.employee;
    const person = both ? entities.follow(named, 'person', PDM.person) : named.family === PDM.person && named;
    const organization = both
      ? entities.followIfGiven(named, 'organization', PDM.organization)
      : named.family === PDM.organization && named;
    return partyFrom(
      person ? { id: person.text('id'), first: person.text('first'), last: person.text('last') } : null,
      organization ? { id: organization.text('id'), name: organization.text('name') } : null,
    );
  }

  private time(owner: Entity): FileTime {
    const { entities } = this;
    return this.times(owner.reference('date'), () => {
      const moment = entities.follow(owner, 'date', PDM.dateAndTime, ...DATES, PDM.localTime);
      if (moment.family !== PDM.dateAndTime) return timeFrom(moment, null, this.reading.warn);
      const time = entities.follow(moment, 'time', PDM.localTime);
      const clock = { time, zone: entities.followIfGiven(time, 'zone', PDM.zone) };
      return timeFrom(entities.follow(moment, 'date', ...DATES), clock, this.reading.warn);
    });
  }
}

function timeOrNull(time: FileTime): Time | null {
  return time === NO_DATE ? null : time;
}
