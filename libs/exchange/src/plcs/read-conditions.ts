import { describeValue, itemLabel, listed, type LocalText } from '#domain';
import { isKind } from '#part21';
import type { Entity, EntityType } from '../step/entities.js';
import { creationDateIn } from '../terms/dates.js';
import type { RawCondition } from '../terms/raw-terms.js';
import { textUnlessPlaceholder, type AssignmentIndex } from './assignment-index.js';
import { readProperty } from './read-properties.js';
import { PLCS } from './schema.js';
import { CONDITION_WITHOUT_TEXT } from './vocabulary.js';

export function readText(assignments: AssignmentIndex, entity: Entity): LocalText {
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

/** Reads the conditions that are assigned to any of `owners`, or that an evaluation assigned to them is about. */
export function readConditions(assignments: AssignmentIndex, owners: readonly Entity[]): RawCondition[] {
  const { entities } = assignments;
  const links = (entityType: EntityType): Entity[] =>
    owners.flatMap((one) => assignments.on(one, entityType));
  const conditions = [
    ...links(PLCS.conditionAssignment),
    ...links(PLCS.evaluationAssignment).map((one) => entities.follow(one, 'evaluation', PLCS.evaluation)),
  ].map((one) => entities.follow(one, 'condition', PLCS.condition));
  return [...new Map(conditions.map((one) => [one.id, one])).values()].map((one) =>
    readCondition(assignments, one),
  );
}

function readCondition(assignments: AssignmentIndex, condition: Entity): RawCondition {
  const parametersOn = (owner: Entity, entityType: EntityType): string[] =>
    assignments.on(owner, entityType).map((one) => describeParameter(assignments, one));
  const parameters = parametersOn(condition, PLCS.conditionParameter);
  const words = readText(assignments, condition).text || CONDITION_WITHOUT_TEXT;
  const failed = assignments
    .on(condition, PLCS.evaluation)
    .find((one) => /^F(ALSE)?$/.test(one.enumeration('result') ?? ''));
  return {
    text: parameters.length === 0 ? words : `${words} (parameter: ${listed(parameters)})`,
    failure: failed && {
      at: creationDateIn(assignments.datesOn(failed)) ?? null,
      inputs: parametersOn(failed, PLCS.evaluationParameter),
    },
  };
}

/** A parameter in words. An evaluation's parameter also gives the value that was used. */
function describeParameter(assignments: AssignmentIndex, parameter: Entity): string {
  const target = parameter.value('parameter');
  const found = isKind(target, 'reference')
    ? assignments.entities.find(target.id, PLCS.productProperty, PLCS.processProperty)
    : undefined;
  if (!found) return readText(assignments, parameter).text || parameter.place.ref;
  const { subject, property, values } = readProperty(assignments, found);
  const name = `${property.replaceAll('_', ' ')} of ${itemLabel(subject)}`;
  return parameter.entityType === PLCS.evaluationParameter && values.length > 0
    ? `${name} at ${listed(values.map(describeValue))}`
    : name;
}
