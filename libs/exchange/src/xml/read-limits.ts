import type { Time } from '#domain';
import { CONDITION_WITHOUT_TEXT } from '../plcs/vocabulary.js';
import {
  isExclusion,
  NO_START,
  serialsBetween,
  unreadLimit,
  type RawCondition,
  type RawEffectivity,
} from '../terms/raw-terms.js';
import type { XmlValueReader } from './value-reader.js';
import { isFalse, type XmlNode } from './xml-file.js';

/** Elements that may limit an approval, and that are not interpreted. */
const UNREAD_LIMITS = [
  'ApprovalScope',
  'AssumptionAssignment',
  'EventAssignment',
  'PropertyValueAssignment',
  'TimeIntervalAssignment',
];

/** Reads the conditions that are assigned to any of `owners`, or that an evaluation assigned to them is about. */
export function readXmlConditions(reader: XmlValueReader, owners: readonly XmlNode[]): RawCondition[] {
  const { file } = reader;
  const conditionOf = (evaluation: XmlNode): XmlNode => {
    const link = evaluation.first('EvaluatedCondition');
    return (link && file.follow(link)) ?? evaluation;
  };
  const conditions = new Set([
    ...owners
      .flatMap((one) => one.all('ConditionAssignment'))
      .map((one) => file.require(one, 'AssignedCondition')),
    ...owners
      .flatMap((one) => one.all('ConditionEvaluationAssignment', 'ConditionEvaluation'))
      .map(conditionOf),
  ]);
  return [...conditions].map((condition) => ({
    text:
      (reader.textAt(condition, 'Description') ?? reader.textAt(condition, 'Name'))?.text ||
      CONDITION_WITHOUT_TEXT,
    ...(file.isEvaluatedFalse(condition) && { failure: { at: null, inputs: [] } }),
  }));
}

export function readXmlLimits(reader: XmlValueReader, owners: readonly XmlNode[]): RawEffectivity[] {
  const attached = (name: string): XmlNode[] => owners.flatMap((one) => one.all(name));
  return [
    ...attached('EffectivityAssignment').map((one) => readEffectivity(reader, one)),
    ...UNREAD_LIMITS.flatMap(attached).map(({ name, line }) => unreadLimit(`The ${name} in line ${line}`)),
  ];
}

function readEffectivity(reader: XmlValueReader, assignment: XmlNode): RawEffectivity {
  const effectivity = reader.file.require(assignment, 'AssignedEffectivity');
  const other = unreadLimit(`Effectivity ${effectivity.place.ref}`);
  const excludes =
    isFalse(assignment.first('EffectivityIndication')) || isExclusion(reader.rolesOf(assignment));
  if (excludes || [assignment, effectivity].some((one) => one.first('ConditionAssignment'))) return other;
  // Each gives undefined for a missing element, and null for an unreadable one.
  const idAt = (name: string): string | null | undefined =>
    effectivity.first(name) && identifierIn(effectivity.first(name));
  const timeAt = (name: string): Time | null | undefined =>
    effectivity.first(name) && (reader.timeAt(effectivity.first(name, 'DateTimeString')) ?? null);

  if (effectivity.type === 'LotEffectivity') {
    const lot = idAt('LotId');
    return lot ? { lot } : other;
  }
  if (effectivity.type === 'SerialEffectivity') {
    const [from, to] = [idAt('StartId'), idAt('EndId')];
    return (from && to !== null ? serialsBetween(from, to ?? null) : undefined) ?? other;
  }
  const [from, to] = [timeAt('StartDefinition'), timeAt('EndDefinition')];
  if (effectivity.type !== 'DatedEffectivity' || from === null || to === null) return other;
  return { period: { from: from ?? NO_START, to: to?.replace('T23:59:59.999Z', '') ?? null } };
}

/** The one identifier in an element, as an `id` attribute or as text. Null if there is none, or there are several. */
function identifierIn(node: XmlNode | undefined): string | null {
  if (!node || node.attributes.id !== undefined) return node?.attributes.id ?? null;
  if (node.children.length === 0) return node.text.trim() || null;
  return node.children.length === 1 ? identifierIn(node.children[0]) : null;
}
