import { latest, relationshipType, splitClassId, type Evidence, type Relationship } from '#domain';
import { IdLists, IdMap, isKind, type Part21File, type Text } from '#part21';
import { splitIntoCycles, type FileApprovals } from '../split-into-cycles.js';
import type { FileCycle, FileProperty, ReadContext } from '../read-context.js';
import { approvalId } from '../step/approval-id.js';
import { Entities, type Entity, type EntityType } from '../step/entities.js';
import { AssignmentIndex, textUnlessPlaceholder } from './assignment-index.js';
import { interpretApproval, type RawApproval, type RawEffectivity } from './raw-approval.js';
import { readDocument, readItem } from './read-items.js';
import { readProperty } from './read-properties.js';
import { PLCS } from './schema.js';
import { citedValue } from './values.js';
import { OWN_CLASSES, CONDITION_WITHOUT_TEXT } from './vocabulary.js';

const ENDS = ['relating', 'related'];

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
  const links = new IdLists(entities.file.scratch);
  for (const link of entities.all(PLCS.relationship))
    for (const end of ENDS) links.append(entities.follow(link, end, PLCS.approval).id, link.id);
  const linksOf = (id: number): Entity[] => entities.findEach(links.of(id), PLCS.relationship);
  const idOf = (approval: number): string => approvalId(entities.file, approval);
  const relationship = (link: Entity): Relationship => ({
    type: relationshipType(
      textUnlessPlaceholder(link, 'type') ??
        assignments.classesOf(link).map((one) => splitClassId(one).name)[0] ??
        '',
    ),
    relating: idOf(link.reference('relating')),
    related: idOf(link.reference('related')),
  });
  return {
    keys: () => entities.idsOf(PLCS.approval),
    neighboursOf: (id) => linksOf(id).flatMap((link) => ENDS.map((end) => link.reference(end))),
    placeOf: (id) => entities.getListed(id, PLCS.approval).place,
    read: (id) => ({
      approval: interpretApproval(
        readRawApproval(assignments, entities.getListed(id, PLCS.approval), idOf(id)),
        context,
      ),
      relationships: linksOf(id).map(relationship),
    }),
  };
}

function readRawApproval(assignments: AssignmentIndex, approval: Entity, id: string): RawApproval {
  const { entities } = assignments;
  const assigned = assignments.on(approval, PLCS.assignment);
  // The first edition allows some of these attachments only on the approval assignment.
  const onApprovalOrAssignment = (entityType: EntityType): Entity[] =>
    [approval, ...assigned].flatMap((one) => assignments.on(one, entityType));
  const { descriptors, documents } = assignments.documentsOn(approval);
  return {
    id,
    place: approval.place,
    purpose: textUnlessPlaceholder(approval, 'purpose'),
    status: textUnlessPlaceholder(entities.followOptional(approval, 'status', PLCS.status), 'name'),
    states: assignments.on(approval, PLCS.stateAssignment).flatMap((one) => readStates(assignments, one)),
    classes: assignments.classesOf(approval),
    assignments: assigned.map((one) => ({
      roles: assignments.rolesOf(one),
      items: one.references('items').map((item) => readItem(assignments, one, item)),
    })),
    approvers: assignments.on(approval, PLCS.approver).map((one) => ({
      party: assignments.partyAt(one),
      role: assignments.rolesOf(one)[0] ?? null,
      signedAt: assignments.timeAt(one, 'date'),
    })),
    dates: [
      ...assignments.datesOn(approval),
      ...['planned', 'actual'].map((role) => ({
        time: assignments.timeAt(approval, role) ?? null,
        roles: [role],
      })),
    ],
    identifiers: assignments.on(approval, PLCS.identification).flatMap((one) => {
      const text = textUnlessPlaceholder(one, 'identifier');
      return text === null ? [] : [{ id: text, owner: assignments.assignedPartyName(one) ?? null }];
    }),
    texts: descriptors,
    documents: documents.map(({ assignment, roles }) => ({
      ...readDocument(assignments, assignment, assignment.reference('document')),
      roles,
    })),
    justifications: onApprovalOrAssignment(PLCS.justificationAssignment).map((one) => {
      const justification = entities.follow(one, 'justification', PLCS.justification);
      const evidence = assignments
        .on(justification, PLCS.support)
        .flatMap((support) => readEvidence(assignments, support));
      return { ...readText(assignments, justification), roles: assignments.rolesOf(one), evidence };
    }),
    conditions: onApprovalOrAssignment(PLCS.conditionAssignment).map((one) => {
      const condition = entities.follow(one, 'condition', PLCS.condition);
      return readText(assignments, condition).text || CONDITION_WITHOUT_TEXT;
    }),
    limits: onApprovalOrAssignment(PLCS.effectivityAssignment).map((one) =>
      readEffectivity(assignments, one),
    ),
  };
}

function readStates(assignments: AssignmentIndex, assignment: Entity): RawApproval['states'] {
  const at = latest(assignments.datesOn(assignment).map(({ time }) => time));
  const parts = assignments.entities.file.get(assignment.reference('state'))?.parts ?? [];
  const predicted = parts.some(({ type }) => type === 'STATE_PREDICTED');
  return assignments.stateOf(assignment).map((name) => ({ name, at, predicted }));
}

function readText(assignments: AssignmentIndex, entity: Entity): { text: string; language: string | null } {
  const [descriptor] = assignments.documentsOn(entity).descriptors;
  return {
    text:
      descriptor?.text ??
      textUnlessPlaceholder(entity, 'description') ??
      textUnlessPlaceholder(entity, 'name') ??
      '',
    language: descriptor?.language ?? null,
  };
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
  const other = { other: `Effectivity ${entities.file.refOf(target)} of the file holds` };
  if (found?.entityType === PLCS.lot) return { lot: found.requiredText('lot') };
  if (found?.entityType === PLCS.serials) {
    const [first, last] = [found.requiredText('start'), textUnlessPlaceholder(found, 'end')];
    return first === last
      ? { serial: first }
      : { other: `Only for serials from ${first}${last === null ? '' : ` to ${last}`}` };
  }
  if (!found) return other;
  const isDate = (bound: string): boolean =>
    found.value(bound) === null ||
    entities.find(found.reference(bound), PLCS.date, PLCS.dateTime) !== undefined;
  if (!isDate('start') || !isDate('end')) return other;
  const [from, to] = [assignments.timeAt(found, 'start'), assignments.timeAt(found, 'end')];
  return from === null || to === null ? other : { period: { from: from ?? '1970-01-01', to: to ?? null } };
}
