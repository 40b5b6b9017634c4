import type { CycleView } from '#domain';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { printCycle } from '../output/cycle-text.js';

export async function change(
  verb: string,
  cycleId: string,
  approvalId: string,
  options: ClientOptions & { reason?: string },
): Promise<void> {
  const cycle = await connect(options).send<CycleView>(
    'POST',
    path`/v1/cycles/${cycleId}/approvals/${approvalId}/${verb}`,
    { reason: options.reason },
  );
  printCycle(cycle, options);
}

export async function reassign(
  cycleId: string,
  approvalId: string,
  from: string,
  to: string,
  options: ClientOptions & { reason?: string },
): Promise<void> {
  const route = path`/v1/cycles/${cycleId}/approvals/${approvalId}/approvers/${from}/reassign`;
  printCycle(
    await connect(options).send<CycleView>('POST', route, { to: { id: to }, reason: options.reason }),
    options,
  );
}

export async function changeCycle(
  verb: string,
  cycleId: string,
  options: ClientOptions & { reason: string },
): Promise<void> {
  const route = path`/v1/cycles/${cycleId}/${verb}`;
  printCycle(await connect(options).send<CycleView>('POST', route, { reason: options.reason }), options);
}

export async function removeApprover(
  cycleId: string,
  approvalId: string,
  party: string,
  options: ClientOptions & { reason?: string },
): Promise<void> {
  const route = path`/v1/cycles/${cycleId}/approvals/${approvalId}/approvers/${party}`;
  printCycle(await connect(options).send<CycleView>('DELETE', route, { reason: options.reason }), options);
}
