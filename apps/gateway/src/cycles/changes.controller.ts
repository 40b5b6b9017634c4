import { Controller } from '@nestjs/common';
import type { CycleView, Extend } from '#domain';

import { Checked, Serves, type Call } from '../http/call.js';
import { CycleCommands, cycleIdFor } from './cycle-commands.js';

const NOTHING_ADDED: Extend = { type: 'extend', approvals: [], approvers: [], relationships: [] };

/** Every write to a cycle. */
@Controller()
export class ChangesController {
  constructor(private readonly commands: CycleCommands) {}

  @Serves('createCycle')
  create(@Checked() call: Call<'createCycle'>): Promise<CycleView> {
    const id = call.body.id ?? cycleIdFor(call);
    return this.commands.submit(call, id, { type: 'create', cycle: { ...call.body, id } });
  }

  @Serves('signOff')
  signOff(@Checked() call: Call<'signOff'>): Promise<CycleView> {
    const { caller, params } = call;
    const { approver, ...signOff } = call.body;
    return this.commands.submit(call, params.cycleId, {
      type: 'sign-off',
      approvalId: params.approvalId,
      ...signOff,
      ...caller.signingFor(approver),
    });
  }

  @Serves('withdraw')
  withdraw(@Checked() call: Call<'withdraw'>): Promise<CycleView> {
    return this.change('withdraw', call);
  }

  @Serves('reopen')
  reopen(@Checked() call: Call<'reopen'>): Promise<CycleView> {
    return this.change('reopen', call);
  }

  @Serves('recompute')
  recompute(@Checked() call: Call<'recompute'>): Promise<CycleView> {
    return this.change('recompute', call);
  }

  @Serves('extendCycle')
  extend(@Checked() call: Call<'extendCycle'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, { type: 'extend', ...call.body });
  }

  @Serves('addApproval')
  addApproval(@Checked() call: Call<'addApproval'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, { ...NOTHING_ADDED, approvals: [call.body] });
  }

  @Serves('addRelationship')
  addRelationship(@Checked() call: Call<'addRelationship'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, { ...NOTHING_ADDED, relationships: [call.body] });
  }

  @Serves('addApprover')
  addApprover(@Checked() call: Call<'addApprover'>): Promise<CycleView> {
    const { cycleId, approvalId } = call.params;
    return this.commands.submit(call, cycleId, {
      ...NOTHING_ADDED,
      approvers: [{ ...call.body, approvalId }],
    });
  }

  @Serves('removeApprover')
  removeApprover(@Checked() call: Call<'removeApprover'>): Promise<CycleView> {
    const { cycleId, approvalId, partyId } = call.params;
    return this.commands.submit(call, cycleId, { type: 'remove-approver', approvalId, partyId });
  }

  @Serves('reassign')
  reassign(@Checked() call: Call<'reassign'>): Promise<CycleView> {
    const { cycleId, approvalId, partyId } = call.params;
    return this.commands.submit(call, cycleId, { type: 'reassign', approvalId, partyId, ...call.body });
  }

  @Serves('previewCycle')
  preview(@Checked() { body, caller }: Call<'previewCycle'>): Promise<CycleView> {
    return this.commands.preview(caller, { ...body, id: body.id ?? 'preview' });
  }

  private change(
    type: 'withdraw' | 'reopen' | 'recompute',
    call: Call<'withdraw' | 'reopen' | 'recompute'>,
  ): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, {
      type,
      approvalId: call.params.approvalId,
      reason: call.body.reason,
    });
  }
}
