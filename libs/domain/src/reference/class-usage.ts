import { isConcessionName } from '../cycle/concession/concession-kind.js';
import type { ApprovalDraft } from '../cycle/draft.js';
import type { PropertyDraft } from '../property/property.js';
import { splitClassId, STANDARD_LIBRARY, type ReferenceData } from './reference-data.js';

/**
 * One use of a class, which must be one of `roots` or a subclass. An `open` use also accepts a class that is
 * not defined.
 */
export interface ClassUse {
  readonly id: string;
  readonly as: string;
  readonly roots: readonly string[];
  readonly open: boolean;
}

export interface ClassUsageError {
  readonly code: 'unknown_class' | 'wrong_class';
  readonly message: string;
}

export function usesInProperty({ property, values }: PropertyDraft): ClassUse[] {
  const ofRoles = [...new Set(values.map(({ role }) => role))].flatMap((id) =>
    id === null ? [] : [{ id, as: "a value's role", roots: ['Value_role'], open: true }],
  );
  return [{ id: property, as: 'a property', roots: ['Property'], open: true }, ...ofRoles];
}

export function usesInApproval({
  concession,
  record,
}: Pick<ApprovalDraft, 'concession' | 'record'>): ClassUse[] {
  const roots = ['Approval_purpose', 'Approval_assignment_role', 'Concession'];
  return [
    ...(record?.classifications ?? []).map((id) => ({
      id,
      as: 'a classification of an approval',
      roots,
      open: true,
    })),
    ...(concession && !isStandardConcessionName(concession.class)
      ? [{ id: concession.class, as: "a concession's class", roots: ['Concession'], open: false }]
      : []),
    ...(concession?.documents ?? []).map(({ role }) => ({
      id: role,
      as: "a document's role",
      roots: ['Document_assignment_role'],
      open: false,
    })),
  ];
}

export function findUsageError(
  uses: readonly ClassUse[],
  classes: ReferenceData,
): ClassUsageError | undefined {
  for (const { id, as, roots, open } of uses) {
    const line = classes.lineOf(id);
    if (roots.some((root) => line.includes(root)) || (open && line.length === 0)) continue;
    if (line.length === 0)
      return {
        code: 'unknown_class',
        message: `'${id}' is not a known class: to be ${as}, an admin must add it beneath ${roots[0]}`,
      };
    return {
      code: 'wrong_class',
      message: `'${id}' is a ${line.at(-1)}, and cannot be ${as}, which must be a ${roots.join(' or ')}`,
    };
  }
  return undefined;
}

/** `Waiver` and the like are classes of concession that no admin has to add. Another library's class of that name is not. */
function isStandardConcessionName(id: string): boolean {
  return splitClassId(id).library === STANDARD_LIBRARY && isConcessionName(id);
}
