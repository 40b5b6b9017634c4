import { Controller } from '@nestjs/common';
import type { CycleView, Extend } from '#domain';

import { ValidatedRequest, ApiRoute, type ApiRequest } from '../http/api-request.js';
import { CycleCommandsService, cycleIdFor } from './cycle-commands.service.js';

const NOTHING_ADDED: Extend = { type: 'extend', approvals: [], approvers: [], relationships: [] };

/** Every write to a cycle. */
@Controller()
export class CycleCommandsController {
  constructor(private readonly commands: CycleCommandsService) {}

  @ApiRoute('createCycle')
  create(@ValidatedRequest() call: ApiRequest<'createCycle'>): Promise<CycleView> {
    const id = call.body.id ?? cycleIdFor(call);
    return this.commands.submit(call, id, { type: 'create', cycle: { ...call.body, id } });
  }

  @ApiRoute('signOff')
  signOff(@ValidatedRequest() call: ApiRequest<'signOff'>): Promise<CycleView> {
    const { caller, params } = call;
    const { approver, ...signOff } = call.body;
    return this.commands.submit(call, params.cycleId, {
      type: 'sign-off',
      approvalId: params.approvalId,
      ...signOff,
      ...caller.signingFor(approver),
    });
  }

  @ApiRoute('withdraw')
  withdraw(@ValidatedRequest() call: ApiRequest<'withdraw'>): Promise<CycleView> {
    return this.change('withdraw', call);
  }

  @ApiRoute('reopen')
  reopen(@ValidatedRequest() call: ApiRequest<'reopen'>): Promise<CycleView> {
    return this.change('reopen', call);
  }

  @ApiRoute('recompute')
  recompute(@ValidatedRequest() call: ApiRequest<'recompute'>): Promise<CycleView> {
    return this.change('recompute', call);
  }

  @ApiRoute('extendCycle')
  extend(@ValidatedRequest() call: ApiRequest<'extendCycle'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, { type: 'extend', ...call.body });
  }

  @ApiRoute('addApproval')
  addApproval(@ValidatedRequest() call: ApiRequest<'addApproval'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, { ...NOTHING_ADDED, approvals: [call.body] });
  }

  @ApiRoute('addRelationship')
  addRelationship(@ValidatedRequest() call: ApiRequest<'addRelationship'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, { ...NOTHING_ADDED, relationships: [call.body] });
  }

  @ApiRoute('addApprover')
  addApprover(@ValidatedRequest() call: ApiRequest<'addApprover'>): Promise<CycleView> {
    const { cycleId, approvalId } = call.params;
    return this.commands.submit(call, cycleId, {
      ...NOTHING_ADDED,
      approvers: [{ ...call.body, approvalId }],
    });
  }

  @ApiRoute('removeApprover')
  removeApprover(@ValidatedRequest() call: ApiRequest<'removeApprover'>): Promise<CycleView> {
    const { cycleId, approvalId, partyId } = call.params;
    return this.commands.submit(call, cycleId, { type: 'remove-approver', approvalId, partyId });
  }

  @ApiRoute('reassign')
  reassign(@ValidatedRequest() call: ApiRequest<'reassign'>): Promise<CycleView> {
    const { cycleId, approvalId, partyId } = call.params;
    return this.commands.submit(call, cycleId, { type: 'reassign', approvalId, partyId, ...call.body });
  }

  @ApiRoute('previewCycle')
  preview(@ValidatedRequest() { body, caller }: ApiRequest<'previewCycle'>): Promise<CycleView> {
    return this.commands.preview(caller, { ...body, id: body.id ?? 'preview' });
  }

  private change(
    type: 'withdraw' | 'reopen' | 'recompute',
    call: ApiRequest<'withdraw' | 'reopen' | 'recompute'>,
  ): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, {
      type,
      approvalId: call.params.approvalId,
      reason: call.body.reason,
    });
  }
}
