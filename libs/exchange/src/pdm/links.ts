import { isNote } from '../notes/note.js';
import { append } from '../reading.js';
import type { Entities, Entity, Family } from '../step/entities.js';
import { PDM } from './schema.js';

const SIGN_OFF = /^\s*sign[\s_-]*off([\s_-]*date)?\s*$/i;

/** References in a file point towards the approval. This is the way back, as ids only, to keep it small. */
export class Links {
  readonly approvals: readonly number[];
  /** The assignments, approvers, dates and relationships of each approval. */
  private readonly attached = new Map<number, number[]>();
  private readonly neighbours = new Map<number, number[]>();
  private readonly signOffs = new Map<number, number[]>();
  private readonly dateRoles = new Map<number, string>();
  /** Countersign's notes, by the assignment, role or status that carries each. */
  private readonly notes = new Map<number, string>();
  /** The assignments whose role says that they are of a concession. */
  private readonly concessions = new Set<number>();
  /** Every approved instance that the scan did not keep. */
  readonly unreadItems = new Set<number>();

  constructor(private readonly entities: Entities) {
    this.approvals = entities.idsOf(PDM.approval);
    const approvals = new Set(this.approvals);
    const attach = (link: Entity, attribute: string, to = link.reference(attribute)): number => {
      if (!approvals.has(to)) throw entities.misdirected(link, to, [PDM.approval]);
      if (attribute !== 'related') append(this.attached, to, link.id);
      return to;
    };
    for (const assignment of entities.all(PDM.assignment)) {
      attach(assignment, 'approval');
      for (const item of assignment.references('items'))
        if (!entities.file.holds(item)) this.unreadItems.add(item);
    }
    for (const link of entities.all(PDM.approver)) attach(link, 'approval');
    for (const link of entities.all(PDM.approvalDate)) attach(link, 'approval');
    for (const relationship of entities.all(PDM.relationship)) {
      const [relating, related] = [attach(relationship, 'relating'), attach(relationship, 'related')];
      append(this.neighbours, relating, related);
      append(this.neighbours, related, relating);
    }
    if (approvals.size === 0) return;
    this.findSignOffs();
    this.findRoles();
    for (const one of entities.all(PDM.description))
      this.keepNote(one.text('text'), () => [one.reference('item')]);
    for (const one of entities.all(PDM.identification))
      this.keepNote(one.text('text'), () => one.references('items'));
  }

  attachedTo(approval: number, families: readonly Family[]): Entity[] {
    return (this.attached.get(approval) ?? []).flatMap((id) => this.entities.find(id, ...families) ?? []);
  }

  neighboursOf(approval: number): readonly number[] {
    return this.neighbours.get(approval) ?? [];
  }

  /** The date assignments that say when an approver signed. */
  signOffsOf(approver: number): Entity[] {
    return (this.signOffs.get(approver) ?? []).flatMap(
      (id) => this.entities.find(id, PDM.dateAssignment) ?? [],
    );
  }

  /** A date with no role is the actual one. */
  roleOfDate(date: number): string {
    return this.dateRoles.get(date) || 'actual';
  }

  noteOn(carriers: readonly number[]): string | undefined {
    return carriers.map((id) => this.notes.get(id)).find(Boolean);
  }

  isOfConcession(assignment: number): boolean {
    return this.concessions.has(assignment);
  }

  private keepNote(text: string | null, carriers: () => number[]): void {
    if (isNote(text)) for (const id of carriers()) this.notes.set(id, text);
  }

  private findSignOffs(): void {
    const { entities } = this;
    const approvers = new Set(entities.idsOf(PDM.approver));
    for (const assignment of entities.all(PDM.dateAssignment)) {
      const items = assignment.references('items');
      const dangling = items.find((item) => !entities.file.defines(item));
      const signers = items.filter((item) => approvers.has(item));
      if (signers.length === 0 && dangling === undefined) continue;
      const role =
        signers.length > 0
          ? entities.follow(assignment, 'role', PDM.dateRole)
          : entities.find(assignment.reference('role'), PDM.dateRole);
      if (!SIGN_OFF.test(role?.text('name') ?? '')) continue;
      if (dangling !== undefined) throw entities.misdirected(assignment, dangling, [PDM.approver]);
      for (const signer of signers) append(this.signOffs, signer, assignment.id);
    }
  }

  private findRoles(): void {
    const { entities } = this;
    if (entities.idsOf(PDM.roleAssociation).length === 0) return;
    const [dates, assignments] = [
      new Set(entities.idsOf(PDM.approvalDate)),
      new Set(entities.idsOf(PDM.assignment)),
    ];
    for (const association of entities.all(PDM.roleAssociation)) {
      const item = association.reference('item');
      if (!dates.has(item) && !assignments.has(item)) continue;
      const role = entities.follow(association, 'role', PDM.objectRole);
      const name = role.text('name')?.trim().toLowerCase() ?? '';
      if (dates.has(item)) this.dateRoles.set(item, name);
      else if (name === 'concession') this.concessions.add(item);
      this.keepNote(role.text('description'), () => [item]);
    }
  }
}
