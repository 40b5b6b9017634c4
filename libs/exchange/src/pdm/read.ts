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
import { cyclesAmong, type FileApprovals } from '../cycle-drafts.js';
import { partyFrom } from '../parties.js';
import type { FileCycle, NotedApproval, Reading } from '../reading.js';
import { NO_DATE, timeFrom, type FileTime } from '../step/calendar.js';
import { Entities, type Entity } from '../step/entities.js';
import { memo } from '../step/memo.js';
import { Links } from './links.js';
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

  read(id: number): { approval: NotedApproval; relationships: Relationship[] } {
    const attached = this.links.attachedTo(id, ATTACHMENTS);
    const relationships = attached.filter(({ family }) => family === PDM.relationship);
    return {
      relationships: relationships.map((link) => this.relationship(link)),
      approval: this.approval(this.entities.known(id, PDM.approval), attached),
    };
  }

  private idOf(approval: number): string {
    return `a${this.entities.file.refOf(approval).slice(1, 100)}`;
  }

  private relationship(link: Entity): Relationship {
    return {
      type: relationshipType(link.requiredText('name')),
      relating: this.idOf(link.reference('relating')),
      related: this.idOf(link.reference('related')),
    };
  }

  private approval(approval: Entity, attached: readonly Entity[]): NotedApproval {
    const statusText = this.statuses(approval.reference('status'), () =>
      this.entities.follow(approval, 'status', PDM.status).requiredText('name'),
    );
    const named = statusNamed(statusText);
    const status = named ?? 'not_yet_approved';
    const dates = attached.filter(({ family }) => family === PDM.approvalDate);
    const dateInRole = (role: string): Time | null =>
      latest(
        dates
          .filter(({ id }) => this.links.roleOfDate(id) === role)
          .map((date) => timeOrNull(this.time(date))),
      );
    const assignments = attached.filter(({ family }) => family === PDM.assignment);
    const approvers = attached.filter(({ family }) => family === PDM.approver);
    const roles = approvers.flatMap((approver) =>
      approver.value('role') === null ? [] : [approver.reference('role')],
    );
    return {
      id: this.idOf(approval.id),
      kind: assignments.some(({ id }) => this.links.isOfConcession(id)) ? 'concession' : 'approval',
      note: this.links.noteOn([...assignments.map(({ id }) => id), ...roles, approval.reference('status')]),
      purpose: approval.text('level'),
      items: this.itemsOf(assignments),
      approvers: approvers.map((approver) => this.approver(approver, status)),
      dueAt: dateInRole('planned'),
      stated: {
        status,
        statusAt: dateInRole('actual'),
        source: { ...approval.place, ...(!named && { statusText }) },
      },
    };
  }

  private itemsOf(assignments: readonly Entity[]): Item[] {
    const { limits, key } = this.reading;
    const items = new Map<string, Item>();
    for (const assignment of assignments) {
      for (const id of assignment.references('items')) {
        const item = this.items(id, () => readItem(this.entities, assignment, id, key));
        items.set(itemKey(item), item);
        if (items.size > limits.cycleItems) {
          throw pastLimit(
            limits,
            'cycleItems',
            `the cycle of ${assignment.label} has too many items`,
            assignment.place,
          );
        }
      }
    }
    return [...items.values()];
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
