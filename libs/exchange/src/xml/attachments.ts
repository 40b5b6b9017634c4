import { append } from '../append.js';
import type { XmlFile, XmlNode } from './xml-file.js';

/** The references from an approval to objects that stand outside it, and on which it rests. */
const REFERENCES = [
  ['JustificationAssignment', 'AssignedJustification'],
  ['ConditionAssignment', 'AssignedCondition'],
  ['EffectivityAssignment', 'AssignedEffectivity'],
] as const;

/**
 * Returns a function that gives the approvals which an element is attached to: it is nested in one of them, or in one
 * of their assignments, justifications, conditions or effectivities.
 */
export function attachmentOwners(
  file: XmlFile,
  approvals: Iterable<XmlNode>,
  assignments: ReadonlyMap<XmlNode, readonly XmlNode[]>,
): (node: XmlNode) => XmlNode[] {
  const owners = new Map<XmlNode, XmlNode[]>();
  for (const approval of approvals) {
    for (const holder of [approval, ...(assignments.get(approval) ?? [])]) {
      append(owners, holder, approval);
      for (const [link, target] of REFERENCES)
        for (const one of holder.all(link)) append(owners, file.require(one, target), approval);
    }
  }
  return (node) => {
    let { parent } = node;
    while (parent && !owners.has(parent)) ({ parent } = parent);
    return (parent && owners.get(parent)) ?? [];
  };
}
