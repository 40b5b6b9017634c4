import { latest, splitClassId, type Evidence } from '#domain';
import { IdLists, IdMap, isKind, type Part21File, type Text } from '#part21';
import type { FileCycle, FileProperty, ReadContext } from '../read-context.js';
import { splitIntoCycles, type FileApprovals } from '../split-into-cycles.js';
import { approvalId } from '../step/approval-id.js';
import { Entities, type Entity, type EntityType } from '../step/entities.js';
import { limitsApproval } from '../terms/dates.js';
import {
  isExclusion,
  NO_START,
  serialsBetween,
  unreadLimit,
  type RawEffectivity,
} from '../terms/raw-terms.js';
import { typeNamedBy } from '../terms/relationship-type.js';
import { AssignmentIndex, textUnlessPlaceholder } from './assignment-index.js';
import { Attachments } from './attachments.js';
import { containmentIn } from './product-structure.js';
import { interpretApproval, type RawApproval } from './raw-approval.js';
import { readConditions, readText } from './read-conditions.js';
import { readDocument, readItem } from './read-items.js';
import { readProperty } from './read-properties.js';
import { PLCS } from './schema.js';
import { citedValue } from './values.js';
import { OWN_CLASSES } from './vocabulary.js';

/** A relationship between the instances of two approvals. */
interface Edge {
  readonly type: string;
  readonly relating: number;
  readonly related: number;
}

/** The cycles and properties of an AP239 Part 21 file, in either edition's layouts. */
export async function* readPlcs(
  file: Part21File,
  reopen: () => Promise<Text>,
  context: ReadContext,
): AsyncGenerator<FileCycle | FileProperty> {
  const entities = new Entities(file, context.warn, [PLCS.limit]);
  const assignments = new AssignmentIndex(entities, context);
  function* properties(): Generator<Entity> {
    yield* entities.all(PLCS.processProperty);
    yield* entities.all(PLCS.productProperty);
  }
  for (const assignment of entities.all(PLCS.assignment))
    for (const item of assignment.references('items')) file.request(item);
  for (const property of properties()) file.request(property.reference('subject'));
  requestCited(entities);
  await file.fetch(reopen);

  for (const entityType of [PLCS.assignment, PLCS.approver])
    for (const link of entities.all(entityType)) entities.follow(link, 'approval', PLCS.approval);
  yield* splitIntoCycles(approvalsIn(assignments), context, new IdMap(file.scratch));
  for (const property of properties()) {
    const read = assignments.classesOf(property).includes(OWN_CLASSES.cited)
      ? undefined
      : readProperty(assignments, property);
    if (read?.values.length) yield read;
  }
}

/** Requests assigned documents and the subjects of cited states, which may be of types that the scan does not keep. */
function requestCited(entities: Entities): void {
  for (const assignment of entities.all(PLCS.documentAssignment)) {
    const document = assignment.value('document');
    if (isKind(document, 'reference')) entities.file.request(document.id);
  }
  for (const support of entities.all(PLCS.support)) {
    const cited = support.value('support');
    const state = isKind(cited, 'reference') ? entities.find(cited.id, PLCS.stateAssignment) : undefined;
    if (state?.references('items').length) entities.file.request(state.firstReference('items'));
  }
}

function approvalsIn(assignments: AssignmentIndex): FileApprovals<number> {
  const { entities, context } = assignments;
  const attachments = new Attachments(entities);
  const contains = containmentIn(assignments);
  const links = new IdLists(entities.file.scratch);
  for (const entityType of [PLCS.relationship, PLCS.assignment])
    for (const link of entities.all(entityType))
      for (const end of new Set(edgesOf(link).flatMap(({ relating, related }) => [relating, related])))
        links.append(end, link.id);

  /** An approval of a justification, a condition or an evaluation is a child of the approval that has it. */
  function edgesOf(link: Entity): Edge[] {
    if (link.entityType === PLCS.relationship) return [readRelationship(assignments, link)];
    const related = link.reference('approval');
    return link
      .references('items')
      .flatMap((item) => attachments.approvalsOwning(item))
      .filter((relating) => relating !== related)
      .map((relating) => ({ type: 'decomposition', relating, related }));
  }
  const edgesAt = (id: number): Edge[] =>
    entities.findEach(links.of(id), PLCS.relationship, PLCS.assignment).flatMap(edgesOf);
  const idOf = (approval: number): string => approvalId(entities.file, approval);
  return {
    keys: () => entities.idsOf(PLCS.approval),
    neighboursOf: (id) => edgesAt(id).flatMap(({ relating, related }) => [relating, related]),
    placeOf: (id) => entities.getListed(id, PLCS.approval).place,
    read: (id) => ({
      approval: interpretApproval(
        {
          ...readRawApproval(assignments, attachments, entities.getListed(id, PLCS.approval), idOf(id)),
          contains,
        },
        context,
      ),
      relationships: edgesAt(id).map(({ type, relating, related }) => ({
        type,
        relating: idOf(relating),
        related: idOf(related),
      })),
    }),
  };
}

function readRelationship(assignments: AssignmentIndex, link: Entity): Edge {
  const { entities, context } = assignments;
  const text = textUnlessPlaceholder(link, 'type');
  const classes = assignments.classesOf(link);
  return {
    type:
      typeNamedBy([text ?? '', ...classes], context.classes) ?? text ?? splitClassId(classes[0] ?? '').name,
    relating: entities.follow(link, 'relating', PLCS.approval).id,
    related: entities.follow(link, 'related', PLCS.approval).id,
  };
}

function readRawApproval(
  assignments: AssignmentIndex,
  attachments: Attachments,
  approval: Entity,
  id: string,
): RawApproval {
  const { entities } = assignments;
  const assigned = assignments.on(approval, PLCS.assignment);
  // The first edition allows some attachments only on the assignment, and a signer may attach their own.
  const owners = [approval, ...assigned, ...assignments.on(approval, PLCS.approver)];
  const attached = (entityType: EntityType): Entity[] =>
    owners.flatMap((one) => assignments.on(one, entityType));
  const documented = owners.map((one) => assignments.documentsOn(one));
  return {
    id,
    place: approval.place,
    purpose: textUnlessPlaceholder(approval, 'purpose'),
    status: textUnlessPlaceholder(entities.followOptional(approval, 'status', PLCS.status), 'name'),
    states: assignments.on(approval, PLCS.stateAssignment).flatMap((one) => readStates(assignments, one)),
    classes: assignments.classesOf(approval),
    assignments: assigned.map((one) => ({
      roles: assignments.rolesOf(one),
      items: one
        .references('items')
        .filter((item) => attachments.approvalsOwning(item).length === 0)
        .map((item) => readItem(assignments, one, item)),
    })),
    assignmentsAreOrdered: true,
    approvers: assignments.on(approval, PLCS.approver).map((one) => ({
      party: assignments.partyAt(one),
      role: assignments.rolesOf(one)[0] ?? null,
      signedAt: assignments.timeAt(one, 'date'),
    })),
    dates: [
      ...assignments.datesOn(approval),
      ...assigned.flatMap((one) => assignments.datesOn(one)).filter(limitsApproval),
      ...['planned', 'actual'].map((role) => ({
        time: assignments.timeAt(approval, role) ?? null,
        roles: [role],
      })),
    ],
    identifiers: assignments.on(approval, PLCS.identification).flatMap((one) => {
      const text = textUnlessPlaceholder(one, 'identifier');
      return text === null ? [] : [{ id: text, owner: assignments.partiesOn(one)[0]?.name ?? null }];
    }),
    texts: documented.flatMap(({ descriptors }) => descriptors),
    documents: documented
      .flatMap(({ documents }) => documents)
      .map(({ assignment, roles }) => ({
        ...readDocument(assignments, assignment, assignment.reference('document')),
        roles,
      })),
    justifications: attached(PLCS.justificationAssignment).map((one) => {
      const justification = entities.follow(one, 'justification', PLCS.justification);
      const evidence = assignments
        .on(justification, PLCS.support)
        .flatMap((support) => readEvidence(assignments, support));
      return { ...readText(assignments, justification), roles: assignments.rolesOf(one), evidence };
    }),
    conditions: readConditions(assignments, owners),
    limits: [
      ...attached(PLCS.effectivityAssignment).map((one) => readEffectivity(assignments, one)),
      ...attachments
        .unreadOn(approval.id)
        .map((one) => unreadLimit(`${entities.file.get(one)?.parts[0]?.type} ${entities.file.refOf(one)}`)),
    ],
  };
}

function readStates(assignments: AssignmentIndex, assignment: Entity): RawApproval['states'] {
  const at = latest(assignments.datesOn(assignment).map(({ time }) => time));
  const parts = assignments.entities.file.get(assignment.reference('state'))?.parts ?? [];
  const predicted = parts.some(({ type }) => type === 'STATE_PREDICTED');
  return assignments.stateOf(assignment).map((name) => ({ name, at, predicted }));
}

function readEvidence(assignments: AssignmentIndex, support: Entity): Evidence[] {
  const { entities, context } = assignments;
  const target = support.reference('support');
  const found = entities.find(
    target,
    PLCS.processProperty,
    PLCS.productProperty,
    PLCS.stateAssignment,
    PLCS.product,
    PLCS.version,
    PLCS.view,
  );
  if (found?.type.startsWith('DOCUMENT'))
    return [{ kind: 'document', document: readDocument(assignments, support, target) }];
  if (found?.entityType === PLCS.stateAssignment) {
    return [
      {
        kind: 'state',
        subject: readItem(assignments, found, found.firstReference('items')),
        state: assignments.stateOf(found).join(', '),
      },
    ];
  }
  if (found?.entityType === PLCS.processProperty || found?.entityType === PLCS.productProperty) {
    const cited = citedValue(readProperty(assignments, found));
    if (cited) return [cited];
  }
  if (!entities.file.defines(target)) throw entities.referenceError(support, target, []);
  context.warn({
    code: 'not_read',
    message: `${support.label} cites something other than a measured value, a state or a document`,
    ...support.place,
  });
  return [];
}

function readEffectivity(assignments: AssignmentIndex, assignment: Entity): RawEffectivity {
  const { entities } = assignments;
  const target = assignment.reference('effectivity');
  if (!entities.file.defines(target)) throw entities.referenceError(assignment, target, []);
  const found = entities.find(target, PLCS.period, PLCS.serials, PLCS.lot);
  const other = unreadLimit(`Effectivity ${entities.file.refOf(target)}`);
  if (isExclusion(assignments.rolesOf(assignment))) return other;
  if (found?.entityType === PLCS.lot) return { lot: found.requiredText('lot') };
  if (found?.entityType === PLCS.serials)
    return serialsBetween(found.requiredText('start'), found.text('end')) ?? other;
  if (!found) return other;
  const isDate = (bound: string): boolean =>
    found.value(bound) === null ||
    entities.find(found.reference(bound), PLCS.date, PLCS.dateTime) !== undefined;
  if (!isDate('start') || !isDate('end')) return other;
  const [from, to] = [assignments.timeAt(found, 'start'), assignments.timeAt(found, 'end')];
  return from === null || to === null ? other : { period: { from: from ?? NO_START, to: to ?? null } };
}
