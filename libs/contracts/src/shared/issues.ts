import { z } from 'zod';

/** Lists the first ten validation issues, each with its path: `approvals[0].quorum: ...`. */
export function describeIssues(error: z.ZodError): string {
  const issues = error.issues
    .slice(0, 10)
    .map(({ path, message }) => `${z.core.toDotPath(path) || 'the whole'}: ${message.slice(0, 300)}`);
  return issues.join('; ').toWellFormed();
}

/** Returns the error code of the first issue, if it has one that is more specific than `invalid_request`. */
export function codeOfIssues({ issues: [first] }: z.ZodError): string | undefined {
  const code: unknown = first?.code === 'custom' && first.params?.code;
  return typeof code === 'string' ? code : undefined;
}
