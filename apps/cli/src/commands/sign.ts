import type { ApprovalRef, CycleView, Decision } from '#domain';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { EXIT, CliError } from '../cli-error.js';
import { printCycle } from '../output/cycle-text.js';

export interface SignOptions extends ClientOptions {
  decision?: Decision;
  reject?: boolean;
  concession?: string;
  comment?: string;
  approver?: string;
  round?: number;
}

export async function sign(cycleId: string, approvalId: string, options: SignOptions): Promise<void> {
  const { comment, approver, round } = options;
  const concession = options.concession === undefined ? undefined : approvalRef(options.concession);
  const decision =
    options.decision ?? (options.reject ? 'reject' : concession ? 'approve_with_concession' : 'approve');
  const route = path`/v1/cycles/${cycleId}/approvals/${approvalId}/sign-offs`;
  const cycle = await connect(options).send<CycleView>('POST', route, {
    decision,
    comment,
    approver,
    round,
    concession,
  });
  printCycle(cycle, options);
}

function approvalRef(text: string): ApprovalRef {
  const [, cycleId, approvalId] = /^(.+)\/([^/]+)$/.exec(text) ?? [];
  if (cycleId === undefined || approvalId === undefined)
    throw new CliError(`'${text}' must be CYCLE/APPROVAL.`, EXIT.usage);
  return { cycleId, approvalId };
}
