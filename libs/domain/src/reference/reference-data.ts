export const STANDARD_LIBRARY = 'urn:plcs:rdl:std';

/** A class of reference data. Its `id` is `library:name`, or only the name in the standard library. */
export interface ReferenceClass {
  readonly id: string;
  /** Its superclasses, nearest first. */
  readonly ancestors: readonly string[];
  readonly description: string | null;
}

interface Tree {
  readonly [name: string]: Tree | null;
}

const leaves = (names: string): Tree => Object.fromEntries(names.split(' ').map((name) => [name, null]));

/** The classes that the PLCS capabilities and templates for approvals, concessions and properties name. */
const BUILT_IN: Tree = {
  State_of_approval: leaves('Approved Approved_with_concession Rejected Withdrawn Not_yet_approved'),
  Concession: null,
  Approval_purpose: null,
  Approval_assignment_role: null,
  Authority_for_approval: null,
  Document_assignment_role: leaves(
    'Documented_concession Documented_justification Documented_condition Documented_condition_evaluation Definition_assignment',
  ),
  Justification_assignment_role: leaves('Concession_justification'),
  Justification_support_assignment_role: null,
  Justification_type_code: leaves('Cost_justification'),
  Condition_type_code: leaves('Text_based_condition Default_condition'),
  Condition_assignment_role: leaves('Concession_condition'),
  Condition_parameter_role: leaves('Condition_definition_input'),
  Date_actual: leaves('Date_actual_creation'),
  Identifier_type: leaves(
    'Approval_identification_code Justification_identification_code Condition_identification_code Organization_name ' +
      'Organization_identification_code Document_identification_code Document_name Version_identification_code Activity_method_identification_code',
  ),
  Description: null,
  Creator_of: null,
  Typical_activity: null,
  Unit: leaves('Context_dependent_unit'),
  Representation_context: leaves('Numerical_representation_context'),
  Property: null,
  Value_role: leaves('Required Actual Numeric_actual Numeric_estimate Textual_estimate'),
};

function flattened(tree: Tree | null, ancestors: readonly string[]): ReferenceClass[] {
  return Object.entries(tree ?? {}).flatMap(([id, below]) => [
    { id, ancestors, description: null },
    ...flattened(below, [id, ...ancestors]),
  ]);
}

export const BUILT_IN_CLASSES: readonly ReferenceClass[] = flattened(BUILT_IN, []);

export function classIdOf(library: string, name: string): string {
  return library === STANDARD_LIBRARY ? name : `${library}:${name}`;
}

export function splitClassId(id: string): { library: string; name: string } {
  const [, library = STANDARD_LIBRARY, name = id] = /^((?:urn|https?):.*):([^:]+)$/is.exec(id) ?? [];
  return { library, name };
}

/**
 * Normalizes a class id for comparison. The standards write one class with spaces or underscores, and with or
 * without its library.
 */
export function classKey(id: string): string {
  const { library, name } = splitClassId(id.trim());
  return classIdOf(library, name)
    .toLowerCase()
    .replace(/[\s_]+/g, '_');
}

const BUILT_IN_BY_KEY = new Map(BUILT_IN_CLASSES.map((one) => [classKey(one.id), one]));

/** The built-in classes, and those that admins have added. */
export class ReferenceData {
  private readonly added: ReadonlyMap<string, ReferenceClass>;

  constructor(added: readonly ReferenceClass[] = []) {
    this.added = new Map(added.map((one) => [classKey(one.id), one]));
  }

  find(id: string): ReferenceClass | undefined {
    const key = classKey(id);
    return BUILT_IN_BY_KEY.get(key) ?? this.added.get(key);
  }

  /** The class and its superclasses, nearest first. Empty if it is not known. */
  lineOf(id: string): readonly string[] {
    const found = this.find(id);
    return found ? [found.id, ...found.ancestors] : [];
  }

  isA(id: string, ancestor: string): boolean {
    return this.lineOf(id).includes(ancestor);
  }
}
