import { latest, splitClassId, type DocumentRef, type Evidence, type Relationship, type Time } from '#domain';
import { ReadError } from '#part21';
import { append } from '../append.js';
import { findMetadata, interpretApproval, type RawApproval } from '../plcs/raw-approval.js';
import { citedValue } from '../plcs/values.js';
import { OWN_CLASSES } from '../plcs/vocabulary.js';
import type { FileCycle, FileProperty, ReadContext } from '../read-context.js';
import { splitIntoCycles, type FileApprovals } from '../split-into-cycles.js';
import { limitsApproval } from '../terms/dates.js';
import { typeNamedBy } from '../terms/relationship-type.js';
import { nameOfClass } from '../terms/roles.js';
import { attachmentOwners } from './attachments.js';
import { readXmlConditions, readXmlLimits } from './read-limits.js';
import { readProperties } from './read-properties.js';
import { XmlValueReader } from './value-reader.js';
import type { XmlFile, XmlNode } from './xml-file.js';

export { XmlFile } from './xml-file.js';

/**
 * Matches the full name, without separators, of a date role that means a signature. Date_assigned and
 * Approval_due_date do not match.
 */
const SIGNING_ROLE =
  /^(date(time)?(of)?)?(actual|(actual)?(sign(ed|ing|ature)?(off)?|approv(ed|al)))(date(time)?|time|on|at)?$/;

/** The cycles of an AP239 or AP242 domain model file, and the properties of an AP239 one. */
export function* readXml(file: XmlFile, context: ReadContext): Generator<FileCycle | FileProperty> {
  const reader = new XmlValueReader(file, context);
  const ids = new Map(
    file.objects.filter(({ name }) => name === 'Approval').map((approval, at) => [approval, `a${at + 1}`]),
  );
  const idOf = (approval: XmlNode): string => ids.get(approval) ?? '';
  const approvalAt = (owner: XmlNode, name: string): XmlNode => {
    const approval = file.require(owner, name);
    if (!ids.has(approval))
      throw new ReadError(
        'wrong_reference',
        `${owner.name} ${owner.place.ref} refers to something that is no Approval`,
        owner.place,
      );
    return approval;
  };
  const assignments = new Map<XmlNode, XmlNode[]>();
  // Assignments are nested in their items, so their order in the file depends on other approvals. Sorting by numbered
  // uid restores the order in which they were written.
  const numberOf = ({ attributes }: XmlNode): number =>
    Number(/^_(\d+)$/.exec(attributes.uid ?? '')?.[1] ?? 0);
  for (const assignmentNode of file.assignmentNodes
    .filter(({ name }) => name === 'ApprovalAssignment')
    .sort((one, other) => numberOf(one) - numberOf(other)))
    append(assignments, approvalAt(assignmentNode, 'AssignedApproval'), assignmentNode);
  const neighbours = new Map<XmlNode, XmlNode[]>();
  const relationships = new Map<XmlNode, Relationship[]>();
  const relate = (type: string, relating: XmlNode, related: XmlNode): void => {
    append(neighbours, relating, related);
    append(neighbours, related, relating);
    for (const end of [relating, related])
      append(relationships, end, { type, relating: idOf(relating), related: idOf(related) });
  };
  const ownersOf = attachmentOwners(file, ids.keys(), assignments);
  for (const approval of ids.keys()) {
    for (const link of approval.all('ApprovalRelationship'))
      relate(readRelationType(reader, link), approval, approvalAt(link, 'Related'));
    // An approval of a justification or a condition is a child of the approval that has it.
    for (const assignment of assignments.get(approval) ?? [])
      for (const owner of ownersOf(assignment))
        if (owner !== approval) relate('decomposition', owner, approval);
  }
  const approvals: FileApprovals<XmlNode> = {
    keys: () => ids.keys(),
    neighboursOf: (node) => neighbours.get(node) ?? [],
    placeOf: (node) => node.place,
    read: (node) => ({
      approval: interpretApproval(
        readRawApproval(reader, node, idOf(node), assignments.get(node) ?? [], ownersOf),
        context,
      ),
      relationships: relationships.get(node) ?? [],
    }),
  };
  yield* splitIntoCycles(approvals, context, new Map());
  if (!file.namespace.includes('-4439')) return;
  for (const assignmentNode of file.assignmentNodes) {
    if (
      assignmentNode.name === 'PropertyValueAssignment' &&
      !reader.classesOf(assignmentNode).includes(OWN_CLASSES.cited)
    )
      yield* readProperties(reader, assignmentNode);
  }
}

function readRelationType(reader: XmlValueReader, link: XmlNode): string {
  const names = [reader.classAt(link.first('RelationType')), ...reader.classesOf(link)].filter(
    (name) => name !== undefined,
  );
  const [name = ''] = names;
  return (
    typeNamedBy(names, reader.context.classes) ??
    (link.first('RelationType', 'ClassString') ? name : splitClassId(name).name)
  );
}

function readRawApproval(
  reader: XmlValueReader,
  approval: XmlNode,
  id: string,
  assignments: readonly XmlNode[],
  ownersOf: (node: XmlNode) => XmlNode[],
): RawApproval {
  const { file } = reader;
  const owners = [
    approval,
    ...assignments,
    ...approval.all('ApprovedBy', 'ApprovingPersonOrganization'),
    ...approval.all('PersonOrganizationAssignment'),
  ];
  const attached = (name: string): XmlNode[] => owners.flatMap((one) => one.all(name));
  const texts = reader.textsIn(approval.first('Description'));
  const validDate = reader.timeAt(approval.first('ValidDate'));
  // Older exports of ours mark only the restricted items, and not a concession's own.
  const isOlderExport =
    findMetadata(texts) !== undefined &&
    !assignments.some((one) => reader.rolesOf(one).includes(OWN_CLASSES.subject));
  const rolesOf = (assignment: XmlNode): string[] => {
    const roles = reader.rolesOf(assignment);
    return isOlderExport && roles.includes('Concession') ? [...roles, OWN_CLASSES.subject] : roles;
  };
  const ownId = approval.first('Id')?.attributes.id;
  return {
    id,
    place: approval.place,
    purpose: null,
    status: reader.classAt(approval.first('Status')) ?? null,
    states: approval.all('StateAssignment').map((one) => ({
      name: readState(reader, one),
      at: latest(reader.datesOn(one).map(({ time }) => time)),
      predicted: file.require(one, 'AssignedState').type === 'StatePredicted',
    })),
    classes: reader.classesOf(approval),
    assignments: assignments.map((one) => ({
      roles: rolesOf(one),
      items: ownersOf(one).length > 0 ? [] : [reader.item(one.parent ?? one)],
    })),
    assignmentsAreOrdered: false,
    approvers: approversOf(reader, approval),
    dates: [
      ...reader.datesOn(approval),
      ...assignments.flatMap((one) => reader.datesOn(one)).filter(limitsApproval),
      ...(validDate === undefined ? [] : [{ time: validDate, roles: ['valid'] }]),
    ],
    identifiers: [
      ...(ownId === undefined ? [] : [{ id: ownId, owner: null }]),
      ...approval.all('Id', 'Identifier').map(({ attributes: { id: text = '', idContextRef } }) => {
        const owner = idContextRef === undefined ? undefined : file.find(idContextRef);
        return { id: text, owner: owner ? reader.party(owner).name : (idContextRef ?? null) };
      }),
    ],
    texts,
    documents: attached('DocumentAssignment').map((one) => ({
      ...readDocument(reader, file.require(one, 'AssignedDocument')),
      roles: reader.rolesOf(one),
    })),
    justifications: attached('JustificationAssignment').map((one) => {
      const justification = file.require(one, 'AssignedJustification');
      const evidence = justification
        .all('JustificationSupportAssignment')
        .flatMap((support) => readEvidence(reader, support));
      return {
        text: '',
        language: null,
        ...reader.textAt(justification, 'Description'),
        roles: reader.rolesOf(one),
        evidence,
      };
    }),
    conditions: readXmlConditions(reader, owners),
    limits: readXmlLimits(reader, owners),
  };
}

/**
 * Reads the approvers. AP239 has no approver entity, so every party assigned to the approval counts, unless its role
 * says otherwise.
 */
function approversOf(reader: XmlValueReader, approval: XmlNode): RawApproval['approvers'] {
  const { file } = reader;
  const assigned = approval.all('PersonOrganizationAssignment').filter((one) => {
    const roles = reader.rolesOf(one).map(nameOfClass);
    return (
      roles.includes('authority_for_approval') ||
      !roles.some((role) => /creator|owner|requester|custodian/.test(role))
    );
  });
  return [
    ...approval.all('ApprovedBy', 'ApprovingPersonOrganization').map((one) => ({
      party: reader.party(file.require(one, 'Approver')),
      role: reader.classesOf(one)[0] ?? null,
      signedAt: reader.timeAt(one.first('DateApproved')),
    })),
    ...assigned.map((one) => ({
      party: reader.party(file.require(one, 'AssignedPersonOrganization')),
      role: reader.classAt(one.first('Role')) ?? null,
      signedAt: signingTime(reader, one),
    })),
  ];
}

/** Returns when an approver signed: undefined if they have not, and null if the date is invalid. */
function signingTime(reader: XmlValueReader, approver: XmlNode): Time | null | undefined {
  const dates = reader.datesOn(approver);
  const signings = dates.filter(({ roles }) =>
    roles.some((role) => SIGNING_ROLE.test(nameOfClass(role).replace(/[_-]/g, ''))),
  );
  if (signings.length > 0) return latest(signings.map(({ time }) => time));
  if (dates.length > 0)
    reader.context.warn({
      code: 'not_read',
      message: `${approver.place.ref} has a date in the role '${dates.flatMap(({ roles }) => roles).join(', ')}', which is not taken for a signature`,
      ...approver.place,
    });
  return undefined;
}

function readState(reader: XmlValueReader, assignment: XmlNode): string {
  const state = reader.file.require(assignment, 'AssignedState');
  // The schema spells it ClassifedAs.
  const named =
    state.first('SameAs') ??
    state.first('StateDefinitionStateAssociation') ??
    state.first('ClassifedAs', 'Classification');
  return reader.classAt(named) ?? reader.idOf(state) ?? 'unnamed state';
}

function readDocument(reader: XmlValueReader, node: XmlNode): DocumentRef {
  const { id, version, name } = reader.item(node);
  return { id, version, name, sha256: null };
}

function readEvidence(reader: XmlValueReader, support: XmlNode): Evidence[] {
  const link = support.first('AssignedSupportItem');
  const found = link && reader.file.follow(link);
  if (found?.name.startsWith('Document'))
    return [{ kind: 'document', document: readDocument(reader, found) }];
  if (found?.name === 'StateAssignment')
    return [{ kind: 'state', subject: reader.item(found.parent ?? found), state: readState(reader, found) }];
  const assignment = found?.name === 'PropertyValue' ? found.parent?.parent : found;
  const cited = (
    assignment?.name === 'PropertyValueAssignment' ? readProperties(reader, assignment) : []
  ).flatMap((property) => citedValue(property) ?? []);
  if (cited.length === 0)
    reader.context.warn({
      code: 'not_read',
      message: `${support.place.ref} cites something other than a measured value, a state or a document`,
      ...support.place,
    });
  return cited;
}
