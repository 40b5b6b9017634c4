import { IdLists, IdMap, IdSet, isKind } from '#part21';
import { isMetadata } from '../embedded-metadata/metadata.js';
import type { Entities, Entity } from '../step/entities.js';
import { PDM } from './schema.js';

const QUALIFIERS = [PDM.classification, PDM.documentReference, PDM.effectivityAssignment, PDM.dateAssignment];
const SIGN_OFF = /^\s*sign[\s_-]*off([\s_-]*date)?\s*$/i;

/**
 * An index from each approval to the instances that refer to it, since a file's references only point the other way.
 * It is kept in the file's scratch space.
 */
export class ApprovalLinks {
  /** The assignments, approvers, dates and relationships of each approval. */
  private readonly attached: IdLists;
  private readonly neighbours: IdLists;
  private readonly signOffs: IdLists;
  /** The OBJECT_ROLE of each date. */
  private readonly dateRoles: IdMap;
  /** The instance that holds embedded metadata, by the id of the assignment, role or status that it describes. */
  private readonly metadataHolders: IdMap;
  /** The OBJECT_ROLEs of each approval, assignment and attachment. */
  private readonly roles: IdLists;
  /** The classes, documents, effectivities and dates that are assigned to an approval, its assignments or its approvers. */
  private readonly qualifiers: IdLists;

  /** Builds the index, and calls `file.request` for every approved item so that `fetch` loads it. */
  constructor(private readonly entities: Entities) {
    const { scratch } = entities.file;
    this.attached = new IdLists(scratch);
    this.neighbours = new IdLists(scratch);
    this.signOffs = new IdLists(scratch);
    this.roles = new IdLists(scratch);
    this.qualifiers = new IdLists(scratch);
    this.dateRoles = new IdMap(scratch);
    this.metadataHolders = new IdMap(scratch);
    this.findAttachments();
    if (!entities.hasAny(PDM.approval)) return;
    this.findSignOffs();
    this.findRoles(this.findQualifiers());
    this.findMetadataHolders();
  }

  attachedTo(approval: number): readonly number[] {
    return this.attached.of(approval);
  }

  neighboursOf(approval: number): readonly number[] {
    return this.neighbours.of(approval);
  }

  /** The date assignments that say when an approver signed. */
  signOffsOf(approver: number): Entity[] {
    return this.entities.findEach(this.signOffs.of(approver), PDM.dateAssignment);
  }

  /** Returns the role of an APPROVAL_DATE_TIME, or `actual` if it has none. */
  roleOfDate(date: number): string {
    const role = this.dateRoles.get(date);
    if (role === undefined) return 'actual';
    return nameOf(this.entities.find(role, PDM.objectRole)) || 'actual';
  }

  metadataOf(targets: readonly number[]): string | undefined {
    for (const target of targets) {
      const id = this.metadataHolders.get(target);
      if (id === undefined) continue;
      const holder = this.entities.find(id, PDM.description, PDM.identification, PDM.objectRole);
      if (holder) return metadataIn(holder);
    }
    return undefined;
  }

  rolesOf(id: number): string[] {
    return this.entities
      .findEach(this.roles.of(id), PDM.objectRole)
      .flatMap((role) => role.text('name')?.trim() || []);
  }

  qualifiersOf(id: number): Entity[] {
    return this.entities.findEach(this.qualifiers.of(id), ...QUALIFIERS);
  }

  private findAttachments(): void {
    const { entities } = this;
    const approvals = entities.setOf(PDM.approval);
    const approvalAt = (link: Entity, attribute: string): number => {
      const id = link.reference(attribute);
      if (!approvals.has(id)) throw entities.referenceError(link, id, [PDM.approval]);
      return id;
    };
    for (const assignment of entities.all(PDM.assignment)) {
      this.attached.append(approvalAt(assignment, 'approval'), assignment.id);
      for (const item of assignment.references('items')) entities.file.request(item);
    }
    for (const entityType of [PDM.approver, PDM.approvalDate])
      for (const link of entities.all(entityType))
        this.attached.append(approvalAt(link, 'approval'), link.id);
    for (const relationship of entities.all(PDM.relationship)) {
      const [relating, related] = [approvalAt(relationship, 'relating'), approvalAt(relationship, 'related')];
      this.attached.append(relating, relationship.id);
      this.neighbours.append(relating, related);
      this.neighbours.append(related, relating);
    }
  }

  private findSignOffs(): void {
    const { entities } = this;
    const approvers = entities.setOf(PDM.approver);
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
      if (dangling !== undefined) throw entities.referenceError(assignment, dangling, [PDM.approver]);
      for (const signer of signers) this.signOffs.append(signer, assignment.id);
    }
  }

  /** Indexes the qualifiers, requests what they assign, and returns their ids. */
  private findQualifiers(): IdSet {
    const { entities } = this;
    const found = new IdSet();
    const present = QUALIFIERS.filter((entityType) => entities.hasAny(entityType));
    if (present.length === 0) return found;
    const [approvals, assignments, approvers] = [
      entities.setOf(PDM.approval),
      entities.setOf(PDM.assignment),
      entities.setOf(PDM.approver),
    ];
    for (const entityType of present) {
      const isDate = entityType === PDM.dateAssignment;
      for (const link of entities.all(entityType)) {
        const items = link.value('items');
        for (const item of Array.isArray(items) ? items : [items]) {
          if (!isKind(item, 'reference')) continue;
          if (!approvals.has(item.id) && !assignments.has(item.id) && (isDate || !approvers.has(item.id)))
            continue;
          this.qualifiers.append(item.id, link.id);
          found.add(link.id);
          if (!isDate) entities.file.request(link.reference('assigned'));
        }
      }
    }
    return found;
  }

  private findRoles(qualifiers: IdSet): void {
    const { entities } = this;
    if (!entities.hasAny(PDM.roleAssociation)) return;
    const dates = entities.setOf(PDM.approvalDate);
    const withRoles = [
      dates,
      qualifiers,
      ...[PDM.assignment, PDM.approval, PDM.approver].map((one) => entities.setOf(one)),
    ];
    for (const association of entities.all(PDM.roleAssociation)) {
      const item = association.reference('item');
      if (!withRoles.some((ids) => ids.has(item))) continue;
      const role = entities.follow(association, 'role', PDM.objectRole);
      if (dates.has(item)) this.dateRoles.set(item, role.id);
      else this.roles.append(item, role.id);
      if (metadataIn(role)) this.metadataHolders.set(item, role.id);
    }
  }

  private findMetadataHolders(): void {
    for (const holder of this.entities.all(PDM.description))
      if (metadataIn(holder)) this.metadataHolders.set(holder.reference('item'), holder.id);
    for (const holder of this.entities.all(PDM.identification))
      if (metadataIn(holder))
        for (const item of holder.references('items')) this.metadataHolders.set(item, holder.id);
  }
}

function nameOf(role: Entity | undefined): string {
  return role?.text('name')?.trim().toLowerCase() ?? '';
}

function metadataIn(holder: Entity): string | undefined {
  const text = holder.text(holder.entityType === PDM.objectRole ? 'description' : 'text');
  return isMetadata(text) ? text : undefined;
}
