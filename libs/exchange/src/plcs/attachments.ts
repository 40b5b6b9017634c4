import { reachable } from '#domain';
import { IdLists, type IdSet } from '#part21';
import type { Entities, EntityType } from '../step/entities.js';
import { referencesOf } from './references.js';
import { PLCS } from './schema.js';

/** Each type of link, with its attribute for the attached instance (if that is not the link itself) and for the owner. */
const LINKS: readonly [EntityType, attached: string | null, owner: string][] = [
  [PLCS.justificationAssignment, 'justification', 'items'],
  [PLCS.conditionAssignment, 'condition', 'items'],
  [PLCS.evaluationAssignment, 'evaluation', 'items'],
  [PLCS.effectivityAssignment, 'effectivity', 'items'],
  [PLCS.evaluation, null, 'condition'],
  [PLCS.conditionParameter, null, 'condition'],
  [PLCS.support, null, 'items'],
  [PLCS.assignment, null, 'approval'],
];

/** An index between approvals and what is attached to them, such as justifications, conditions and their evaluations. */
export class Attachments {
  private readonly owners: IdLists;
  private readonly unread: IdLists;
  private readonly approvals: IdSet;

  constructor(private readonly entities: Entities) {
    this.owners = new IdLists(entities.file.scratch);
    this.unread = new IdLists(entities.file.scratch);
    this.approvals = entities.setOf(PLCS.approval);
    for (const [entityType, attached, owner] of LINKS)
      for (const link of entities.all(entityType))
        for (const id of link.references(owner)) {
          this.owners.append(link.id, id);
          if (attached !== null) this.owners.append(link.reference(attached), id);
        }
    const assignments = entities.setOf(PLCS.assignment);
    for (const entityType of [PLCS.otherAssignment, PLCS.productProperty, PLCS.processProperty])
      for (const id of entities.idsOf(entityType))
        for (const target of referencesOf(entities, id))
          if (this.approvals.has(target) || assignments.has(target))
            for (const approval of this.approvalsOwning(target)) this.unread.append(approval, id);
  }

  /** The approvals that an instance is attached to, directly or not. An approval gives itself. */
  approvalsOwning(id: number): number[] {
    const owners = reachable([id], (one) => (this.approvals.has(one) ? [] : this.owners.of(one)));
    return [...owners].filter((one) => this.approvals.has(one));
  }

  /** The events, properties and other instances that may limit an approval, and that are not interpreted. */
  unreadOn(approval: number): readonly number[] {
    return this.unread.of(approval);
  }
}
