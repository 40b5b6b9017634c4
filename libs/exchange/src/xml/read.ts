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
import { cyclesAmong, type FileApprovals } from '../split-into-cycles.js';
import { approvalFromRaw, nameOfClass, type RawApproval, type RawLimit } from '../plcs/raw-approval.js';
import { citedValue } from '../plcs/values.js';
import { OWN, UNWORDED } from '../plcs/vocabulary.js';
import type { FileCycle, FileProperty, Reading } from '../read-context.js';
import { Meanings } from './value-reader.js';
import { propertiesAt } from './read-properties.js';
import type { XmlFile, XmlNode } from './xml-file.js';

export { XmlFile } from './xml-file.js';

/** The whole name of a role, less its separators: Date_assigned and Approval_due_date are no signatures. */
const SIGNING =
  /^(date(time)?(of)?)?(actual|(actual)?(sign(ed|ing|ature)?(off)?|approv(ed|al)))(date(time)?|time|on|at)?$/;

/** The cycles of an AP239 or AP242 domain model file, and the properties of an AP239 one. */
export function* readXml(file: XmlFile, reading: Reading): Generator<FileCycle | FileProperty> {
  const meanings = new Meanings(file, reading);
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
  // Assignments stand inside their items, in an order that other approvals decide. Numbered uids keep their own.
  const numberOf = ({ attributes }: XmlNode): number =>
    Number(/^_(\d+)$/.exec(attributes.uid ?? '')?.[1] ?? 0);
  for (const anchor of file.anchors
    .filter(({ name }) => name === 'ApprovalAssignment')
    .sort((one, other) => numberOf(one) - numberOf(other)))
    append(assignments, approvalAt(anchor, 'AssignedApproval'), anchor);
  const neighbours = new Map<XmlNode, XmlNode[]>();
  const relationships = new Map<XmlNode, Relationship[]>();
  for (const relating of ids.keys()) {
    for (const link of relating.all('ApprovalRelationship')) {
      const related = approvalAt(link, 'Related');
      const name = meanings.classAt(link.first('RelationType')) ?? meanings.classesOf(link)[0] ?? '';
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
      approval: approvalFromRaw(
        rawApproval(meanings, node, idOf(node), assignments.get(node) ?? []),
        reading,
      ),
      relationships: relationships.get(node) ?? [],
    }),
  };
  yield* cyclesAmong(approvals, reading, new Map());
  if (!file.namespace.includes('-4439')) return;
  for (const anchor of file.anchors) {
    if (anchor.name === 'PropertyValueAssignment' && !meanings.classesOf(anchor).includes(OWN.cited))
      yield* propertiesAt(meanings, anchor);
  }
}

function rawApproval(
  meanings: Meanings,
  approval: XmlNode,
  id: string,
  assignments: readonly XmlNode[],
): RawApproval {
  const { file } = meanings;
  const onEither = (name: string): XmlNode[] => [approval, ...assignments].flatMap((one) => one.all(name));
  const ownId = approval.first('Id')?.attributes.id;
  return {
    id,
    place: approval.place,
    purpose: null,
    status: meanings.classAt(approval.first('Status')) ?? null,
    states: approval.all('StateAssignment').map((one) => ({
      name: stateAt(meanings, one),
      at: latest(meanings.datesOn(one).map(({ time }) => time)),
      predicted: file.require(one, 'AssignedState').type === 'StatePredicted',
    })),
    classes: meanings.classesOf(approval),
    assignments: assignments.map((one) => ({
      roles: meanings.rolesOf(one),
      items: [meanings.item(one.parent ?? one)],
    })),
    approvers: approversOf(meanings, approval),
    dates: [
      ...meanings.datesOn(approval),
      { time: meanings.timeAt(approval.first('ValidDate')) ?? null, roles: ['valid'] },
    ],
    identifiers: [
      ...(ownId === undefined ? [] : [{ id: ownId, owner: null }]),
      ...approval.all('Id', 'Identifier').map(({ attributes: { id: text = '', idContextRef } }) => {
        const owner = idContextRef === undefined ? undefined : file.find(idContextRef);
        return { id: text, owner: owner ? meanings.party(owner).name : (idContextRef ?? null) };
      }),
    ],
    texts: meanings.textsIn(approval.first('Description')),
    documents: approval.all('DocumentAssignment').map((one) => ({
      ...documentAt(meanings, file.require(one, 'AssignedDocument')),
      roles: meanings.rolesOf(one),
    })),
    justifications: onEither('JustificationAssignment').map((one) => {
      const justification = file.require(one, 'AssignedJustification');
      const evidence = justification
        .all('JustificationSupportAssignment')
        .flatMap((support) => evidenceAt(meanings, support));
      return {
        text: '',
        language: null,
        ...meanings.textAt(justification, 'Description'),
        roles: meanings.rolesOf(one),
        evidence,
      };
    }),
    conditions: onEither('ConditionAssignment').map((one) => {
      const condition = file.require(one, 'AssignedCondition');
      return (
        (meanings.textAt(condition, 'Description') ?? meanings.textAt(condition, 'Name'))?.text || UNWORDED
      );
    }),
    limits: onEither('EffectivityAssignment').map((one) => limitAt(meanings, one)),
  };
}

/** AP239 has no entity for an approver: every party assigned to the approval is one, unless its role says otherwise. */
function approversOf(meanings: Meanings, approval: XmlNode): RawApproval['approvers'] {
  const { file } = meanings;
  const assigned = approval.all('PersonOrganizationAssignment').filter((one) => {
    const roles = meanings.rolesOf(one).map(nameOfClass);
    return (
      roles.includes('authority_for_approval') ||
      !roles.some((role) => /creator|owner|requester|custodian/.test(role))
    );
  });
  return [
    ...approval.all('ApprovedBy', 'ApprovingPersonOrganization').map((one) => ({
      party: meanings.party(file.require(one, 'Approver')),
      role: meanings.classesOf(one)[0] ?? null,
      signedAt: meanings.timeAt(one.first('DateApproved')),
    })),
    ...assigned.map((one) => ({
      party: meanings.party(file.require(one, 'AssignedPersonOrganization')),
      role: meanings.classAt(one.first('Role')) ?? null,
      signedAt: signingTime(meanings, one),
    })),
  ];
}

/** Undefined for an approver who has not signed. */
function signingTime(meanings: Meanings, approver: XmlNode): Time | null | undefined {
  const dates = meanings.datesOn(approver);
  const signings = dates.filter(({ roles }) =>
    roles.some((role) => SIGNING.test(nameOfClass(role).replace(/[_-]/g, ''))),
  );
  if (signings.length > 0) return latest(signings.map(({ time }) => time));
  if (dates.length > 0)
    meanings.reading.warn({
      code: 'not_read',
      message: `${approver.place.ref} has a date in the role '${dates.flatMap(({ roles }) => roles).join(', ')}', which is not taken for a signature`,
      ...approver.place,
    });
  return undefined;
}

function stateAt(meanings: Meanings, assignment: XmlNode): string {
  const state = meanings.file.require(assignment, 'AssignedState');
  // The schema spells it ClassifedAs.
  const named =
    state.first('SameAs') ??
    state.first('StateDefinitionStateAssociation') ??
    state.first('ClassifedAs', 'Classification');
  return meanings.classAt(named) ?? meanings.idOf(state) ?? 'unnamed state';
}

function documentAt(meanings: Meanings, node: XmlNode): DocumentRef {
  const { id, version, name } = meanings.item(node);
  return { id, version, name, sha256: null };
}

function evidenceAt(meanings: Meanings, support: XmlNode): Evidence[] {
  const link = support.first('AssignedSupportItem');
  const found = link && meanings.file.follow(link);
  if (found?.name.startsWith('Document'))
    return [{ kind: 'document', document: documentAt(meanings, found) }];
  if (found?.name === 'StateAssignment')
    return [
      { kind: 'state', subject: meanings.item(found.parent ?? found), state: stateAt(meanings, found) },
    ];
  const assignment = found?.name === 'PropertyValue' ? found.parent?.parent : found;
  const cited = (
    assignment?.name === 'PropertyValueAssignment' ? propertiesAt(meanings, assignment) : []
  ).flatMap((property) => citedValue(property) ?? []);
  if (cited.length === 0)
    meanings.reading.warn({
      code: 'not_read',
      message: `${support.place.ref} cites something other than a measured value, a state or a document`,
      ...support.place,
    });
  return cited;
}

function limitAt(meanings: Meanings, assignment: XmlNode): RawLimit {
  const effectivity = meanings.file.require(assignment, 'AssignedEffectivity');
  const excludes = /^(false|0)$/.test(assignment.first('EffectivityIndication')?.text.trim() ?? '');
  const bounds = ['StartDefinition', 'EndDefinition'].map(
    (name) => effectivity.first(name) && (meanings.timeAt(effectivity.first(name, 'DateTimeString')) ?? null),
  );
  const [from, to] = bounds;
  if (effectivity.type !== 'DatedEffectivity' || excludes || from === null || to === null)
    return { other: `Effectivity ${effectivity.place.ref} of the file holds` };
  return { period: { from: from ?? '1970-01-01', to: to?.replace('T23:59:59.999Z', '') ?? null } };
}
