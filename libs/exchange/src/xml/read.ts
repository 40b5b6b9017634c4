import {
  latest,
  relationshipType,
  splitClassId,
  type DocumentRef,
  type Evidence,
  type Relationship,
  type Time,
} from '#domain';
import { ReadError } from '#part21';
import { append } from '../append.js';
import { splitIntoCycles, type FileApprovals } from '../split-into-cycles.js';
import {
  interpretApproval,
  nameOfClass,
  type RawApproval,
  type RawEffectivity,
} from '../plcs/raw-approval.js';
import { citedValue } from '../plcs/values.js';
import { OWN_CLASSES, CONDITION_WITHOUT_TEXT } from '../plcs/vocabulary.js';
import type { FileCycle, FileProperty, ReadContext } from '../read-context.js';
import { XmlValueReader } from './value-reader.js';
import { readProperties } from './read-properties.js';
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
  for (const relating of ids.keys()) {
    for (const link of relating.all('ApprovalRelationship')) {
      const related = approvalAt(link, 'Related');
      const name = reader.classAt(link.first('RelationType')) ?? reader.classesOf(link)[0] ?? '';
      const type = relationshipType(
        link.first('RelationType', 'ClassString') ? name : splitClassId(name).name,
      );
      append(neighbours, relating, related);
      append(neighbours, related, relating);
      for (const end of [relating, related])
        append(relationships, end, { type, relating: idOf(relating), related: idOf(related) });
    }
  }
  const approvals: FileApprovals<XmlNode> = {
    keys: () => ids.keys(),
    neighboursOf: (node) => neighbours.get(node) ?? [],
    placeOf: (node) => node.place,
    read: (node) => ({
      approval: interpretApproval(
        readRawApproval(reader, node, idOf(node), assignments.get(node) ?? []),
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

function readRawApproval(
  reader: XmlValueReader,
  approval: XmlNode,
  id: string,
  assignments: readonly XmlNode[],
): RawApproval {
  const { file } = reader;
  const onApprovalOrAssignment = (name: string): XmlNode[] =>
    [approval, ...assignments].flatMap((one) => one.all(name));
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
      roles: reader.rolesOf(one),
      items: [reader.item(one.parent ?? one)],
    })),
    approvers: approversOf(reader, approval),
    dates: [
      ...reader.datesOn(approval),
      { time: reader.timeAt(approval.first('ValidDate')) ?? null, roles: ['valid'] },
    ],
    identifiers: [
      ...(ownId === undefined ? [] : [{ id: ownId, owner: null }]),
      ...approval.all('Id', 'Identifier').map(({ attributes: { id: text = '', idContextRef } }) => {
        const owner = idContextRef === undefined ? undefined : file.find(idContextRef);
        return { id: text, owner: owner ? reader.party(owner).name : (idContextRef ?? null) };
      }),
    ],
    texts: reader.textsIn(approval.first('Description')),
    documents: approval.all('DocumentAssignment').map((one) => ({
      ...readDocument(reader, file.require(one, 'AssignedDocument')),
      roles: reader.rolesOf(one),
    })),
    justifications: onApprovalOrAssignment('JustificationAssignment').map((one) => {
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
    conditions: onApprovalOrAssignment('ConditionAssignment').map((one) => {
      const condition = file.require(one, 'AssignedCondition');
      return (
        (reader.textAt(condition, 'Description') ?? reader.textAt(condition, 'Name'))?.text ||
        CONDITION_WITHOUT_TEXT
      );
    }),
    limits: onApprovalOrAssignment('EffectivityAssignment').map((one) => readEffectivity(reader, one)),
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

function readEffectivity(reader: XmlValueReader, assignment: XmlNode): RawEffectivity {
  const effectivity = reader.file.require(assignment, 'AssignedEffectivity');
  const excludes = /^(false|0)$/.test(assignment.first('EffectivityIndication')?.text.trim() ?? '');
  const bounds = ['StartDefinition', 'EndDefinition'].map(
    (name) => effectivity.first(name) && (reader.timeAt(effectivity.first(name, 'DateTimeString')) ?? null),
  );
  const [from, to] = bounds;
  if (effectivity.type !== 'DatedEffectivity' || excludes || from === null || to === null)
    return { other: `Effectivity ${effectivity.place.ref} of the file holds` };
  return { period: { from: from ?? '1970-01-01', to: to?.replace('T23:59:59.999Z', '') ?? null } };
}
