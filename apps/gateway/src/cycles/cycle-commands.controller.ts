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
  create(@ValidatedRequest() request: ApiRequest<'createCycle'>): Promise<CycleView> {
    const id = request.body.id ?? cycleIdFor(request);
    return this.commands.submit(request, id, { type: 'create', cycle: { ...request.body, id } });
  }

  @ApiRoute('signOff')
  signOff(@ValidatedRequest() request: ApiRequest<'signOff'>): Promise<CycleView> {
    const { caller, params } = request;
    const { approver, ...signOff } = request.body;
    return this.commands.submit(request, params.cycleId, {
      type: 'sign-off',
      approvalId: params.approvalId,
      ...signOff,
      ...caller.signingFor(approver),
    });
  }

  @ApiRoute('withdraw')
  withdraw(@ValidatedRequest() request: ApiRequest<'withdraw'>): Promise<CycleView> {
    return this.change('withdraw', request);
  }

  @ApiRoute('reopen')
  reopen(@ValidatedRequest() request: ApiRequest<'reopen'>): Promise<CycleView> {
    return this.change('reopen', request);
  }

  @ApiRoute('recompute')
  recompute(@ValidatedRequest() request: ApiRequest<'recompute'>): Promise<CycleView> {
    return this.change('recompute', request);
  }

  @ApiRoute('cancelCycle')
  cancel(@ValidatedRequest() request: ApiRequest<'cancelCycle'>): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, { type: 'cancel', ...request.body });
  }

  @ApiRoute('acceptCycle')
  accept(@ValidatedRequest() request: ApiRequest<'acceptCycle'>): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, { type: 'accept', ...request.body });
  }

  @ApiRoute('extendCycle')
  extend(@ValidatedRequest() request: ApiRequest<'extendCycle'>): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, { type: 'extend', ...request.body });
  }

  @ApiRoute('addApproval')
  addApproval(@ValidatedRequest() request: ApiRequest<'addApproval'>): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, {
      ...NOTHING_ADDED,
      approvals: [request.body],
    });
  }

  @ApiRoute('addRelationship')
  addRelationship(@ValidatedRequest() request: ApiRequest<'addRelationship'>): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, {
      ...NOTHING_ADDED,
      relationships: [request.body],
    });
  }

  @ApiRoute('addApprover')
  addApprover(@ValidatedRequest() request: ApiRequest<'addApprover'>): Promise<CycleView> {
    const { cycleId, approvalId } = request.params;
    return this.commands.submit(request, cycleId, {
      ...NOTHING_ADDED,
      approvers: [{ ...request.body, approvalId }],
    });
  }

  @ApiRoute('removeApprover')
  removeApprover(@ValidatedRequest() request: ApiRequest<'removeApprover'>): Promise<CycleView> {
    const { cycleId, approvalId, partyId } = request.params;
    const reason = request.body.reason ?? request.query.reason;
    return this.commands.submit(request, cycleId, { type: 'remove-approver', approvalId, partyId, reason });
  }

  @ApiRoute('reassign')
  reassign(@ValidatedRequest() request: ApiRequest<'reassign'>): Promise<CycleView> {
    const { cycleId, approvalId, partyId } = request.params;
    return this.commands.submit(request, cycleId, { type: 'reassign', approvalId, partyId, ...request.body });
  }

  @ApiRoute('previewCycle')
  preview(@ValidatedRequest() { body, caller }: ApiRequest<'previewCycle'>): Promise<CycleView> {
    return this.commands.preview(caller, { ...body, id: body.id ?? 'preview' });
  }

  private change(
    type: 'withdraw' | 'reopen' | 'recompute',
    request: ApiRequest<'withdraw' | 'reopen' | 'recompute'>,
  ): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, {
      type,
      approvalId: request.params.approvalId,
      reason: request.body.reason,
    });
  }
}
