import { latest, relationshipType, splitClassId, type Evidence, type Relationship } from '#domain';
import { IdLists, IdMap, isKind, type Part21File, type Text } from '#part21';
import { cyclesAmong, type FileApprovals } from '../split-into-cycles.js';
import type { FileCycle, FileProperty, Reading } from '../read-context.js';
import { approvalId } from '../step/approval-id.js';
import { Entities, type Entity, type Family } from '../step/entities.js';
import { Assignments, dataIn } from './assignment-index.js';
import { approvalFromRaw, type RawApproval, type RawLimit } from './raw-approval.js';
import { documentAt, itemAt } from './read-items.js';
import { propertyAt } from './read-properties.js';
import { PLCS } from './schema.js';
import { citedValue } from './values.js';
import { OWN, UNWORDED } from './vocabulary.js';

const ENDS = ['relating', 'related'];

/** The cycles and properties of an AP239 Part 21 file, in either edition's layouts. */
export async function* readPlcs(
  file: Part21File,
  reopen: () => Promise<Text>,
  reading: Reading,
): AsyncGenerator<FileCycle | FileProperty> {
  const entities = new Entities(file, reading.warn, [PLCS.limit]);
  const assignments = new Assignments(entities, reading);
  function* properties(): Generator<Entity> {
    yield* entities.all(PLCS.processProperty);
    yield* entities.all(PLCS.productProperty);
  }
  for (const assignment of entities.all(PLCS.assignment))
    for (const item of assignment.references('items')) file.request(item);
  for (const property of properties()) file.request(property.reference('subject'));
  requestCited(entities);
  await file.fetch(reopen);

  for (const family of [PLCS.assignment, PLCS.approver])
    for (const link of entities.all(family)) entities.follow(link, 'approval', PLCS.approval);
  yield* cyclesAmong(approvalsIn(assignments), reading, new IdMap(file.scratch));
  for (const property of properties()) {
    const read = assignments.classesOf(property).includes(OWN.cited)
      ? undefined
      : propertyAt(assignments, property);
    if (read?.values.length) yield read;
  }
}

/** An assigned document, and the subject of a cited state, may be of types that the scan does not keep. */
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

function approvalsIn(assignments: Assignments): FileApprovals<number> {
  const { entities, reading } = assignments;
  const links = new IdLists(entities.file.scratch);
  for (const link of entities.all(PLCS.relationship))
    for (const end of ENDS) links.append(entities.follow(link, end, PLCS.approval).id, link.id);
  const linksOf = (id: number): Entity[] => entities.findEach(links.of(id), PLCS.relationship);
  const idOf = (approval: number): string => approvalId(entities.file, approval);
  const relationship = (link: Entity): Relationship => ({
    type: relationshipType(
      dataIn(link, 'type') ?? assignments.classesOf(link).map((one) => splitClassId(one).name)[0] ?? '',
    ),
    relating: idOf(link.reference('relating')),
    related: idOf(link.reference('related')),
  });
  return {
    keys: () => entities.idsOf(PLCS.approval),
    neighboursOf: (id) => linksOf(id).flatMap((link) => ENDS.map((end) => link.reference(end))),
    placeOf: (id) => entities.known(id, PLCS.approval).place,
    read: (id) => ({
      approval: approvalFromRaw(
        rawApproval(assignments, entities.known(id, PLCS.approval), idOf(id)),
        reading,
      ),
      relationships: linksOf(id).map(relationship),
    }),
  };
}

function rawApproval(assignments: Assignments, approval: Entity, id: string): RawApproval {
  const { entities } = assignments;
  const assigned = assignments.on(approval, PLCS.assignment);
  // The first edition lets some of these go only on the assignment.
  const onEither = (family: Family): Entity[] =>
    [approval, ...assigned].flatMap((one) => assignments.on(one, family));
  const { descriptors, documents } = assignments.documentsOn(approval);
  return {
    id,
    place: approval.place,
    purpose: dataIn(approval, 'purpose'),
    status: dataIn(entities.followIfGiven(approval, 'status', PLCS.status), 'name'),
    states: assignments.on(approval, PLCS.stateAssignment).flatMap((one) => statesAt(assignments, one)),
    classes: assignments.classesOf(approval),
    assignments: assigned.map((one) => ({
      roles: assignments.rolesOf(one),
      items: one.references('items').map((item) => itemAt(assignments, one, item)),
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
      const text = dataIn(one, 'identifier');
      return text === null ? [] : [{ id: text, owner: assignments.involvedIn(one) ?? null }];
    }),
    texts: descriptors,
    documents: documents.map(({ assignment, roles }) => ({
      ...documentAt(assignments, assignment, assignment.reference('document')),
      roles,
    })),
    justifications: onEither(PLCS.justificationAssignment).map((one) => {
      const justification = entities.follow(one, 'justification', PLCS.justification);
      const evidence = assignments
        .on(justification, PLCS.support)
        .flatMap((support) => evidenceAt(assignments, support));
      return { ...wordingOf(assignments, justification), roles: assignments.rolesOf(one), evidence };
    }),
    conditions: onEither(PLCS.conditionAssignment).map((one) => {
      const condition = entities.follow(one, 'condition', PLCS.condition);
      return wordingOf(assignments, condition).text || UNWORDED;
    }),
    limits: onEither(PLCS.effectivityAssignment).map((one) => limitAt(assignments, one)),
  };
}

function statesAt(assignments: Assignments, assignment: Entity): RawApproval['states'] {
  const at = latest(assignments.datesOn(assignment).map(({ time }) => time));
  const parts = assignments.entities.file.get(assignment.reference('state'))?.parts ?? [];
  const predicted = parts.some(({ type }) => type === 'STATE_PREDICTED');
  return assignments.stateOf(assignment).map((name) => ({ name, at, predicted }));
}

function wordingOf(assignments: Assignments, entity: Entity): { text: string; language: string | null } {
  const [descriptor] = assignments.documentsOn(entity).descriptors;
  return {
    text: descriptor?.text ?? dataIn(entity, 'description') ?? dataIn(entity, 'name') ?? '',
    language: descriptor?.language ?? null,
  };
}

function evidenceAt(assignments: Assignments, support: Entity): Evidence[] {
  const { entities, reading } = assignments;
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
    return [{ kind: 'document', document: documentAt(assignments, support, target) }];
  if (found?.family === PLCS.stateAssignment) {
    return [
      {
        kind: 'state',
        subject: itemAt(assignments, found, found.firstReference('items')),
        state: assignments.stateOf(found).join(', '),
      },
    ];
  }
  if (found?.family === PLCS.processProperty || found?.family === PLCS.productProperty) {
    const cited = citedValue(propertyAt(assignments, found));
    if (cited) return [cited];
  }
  if (!entities.file.defines(target)) throw entities.misdirected(support, target, []);
  reading.warn({
    code: 'not_read',
    message: `${support.label} cites something other than a measured value, a state or a document`,
    ...support.place,
  });
  return [];
}

function limitAt(assignments: Assignments, assignment: Entity): RawLimit {
  const { entities } = assignments;
  const target = assignment.reference('effectivity');
  if (!entities.file.defines(target)) throw entities.misdirected(assignment, target, []);
  const found = entities.find(target, PLCS.period, PLCS.serials, PLCS.lot);
  const other = { other: `Effectivity ${entities.file.refOf(target)} of the file holds` };
  if (found?.family === PLCS.lot) return { lot: found.requiredText('lot') };
  if (found?.family === PLCS.serials) {
    const [first, last] = [found.requiredText('start'), dataIn(found, 'end')];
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
