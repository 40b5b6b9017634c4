import { Controller } from '@nestjs/common';
import { concessionFor, type CycleView } from '#domain';
import { PropertyQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';
import { CycleCommandsService, cycleIdFor } from './cycle-commands.service.js';

@Controller()
export class ConcessionsController {
  constructor(
    private readonly commands: CycleCommandsService,
    private readonly properties: PropertyQueries,
  ) {}

  @ApiRoute('draftConcession')
  async draft(@ValidatedRequest() call: ApiRequest<'draftConcession'>): Promise<CycleView> {
    const {
      id = cycleIdFor(call),
      title,
      restricted,
      separationOfDuties,
      approvers,
      dueAt,
      justification,
      concession,
    } = call.body;
    const property = orNotFound(await this.properties.get(call.params.propertyId), 'property');
    const draft = concessionFor(property, concession, justification);
    if (!draft)
      throw new ProblemError(
        409,
        'not_nonconforming',
        `the property is ${property.conformance}, so there is nothing to concede`,
      );
    const cycle = {
      id,
      title: title ?? draft.title,
      restricted,
      separationOfDuties,
      approvals: [{ ...draft.approval, approvers, dueAt }],
      relationships: [],
    };
    return this.commands.submit(call, id, { type: 'create', cycle });
  }

  @ApiRoute('amendConcession')
  amend(@ValidatedRequest() call: ApiRequest<'amendConcession'>): Promise<CycleView> {
    const { concession: terms, items, reason } = call.body;
    return this.commands.submit(call, call.params.cycleId, {
      type: 'amend',
      approvalId: call.params.approvalId,
      terms,
      items,
      reason,
    });
  }

  @ApiRoute('evaluateCondition')
  evaluate(@ValidatedRequest() call: ApiRequest<'evaluateCondition'>): Promise<CycleView> {
    const { cycleId, approvalId, condition } = call.params;
    const position = /^\d{1,3}$/.test(condition) ? Number(condition) : -1;
    return this.commands.submit(call, cycleId, {
      type: 'evaluate',
      approvalId,
      condition: position,
      parties: call.caller.parties,
      ...call.body,
    });
  }

  @ApiRoute('useConcession')
  use(@ValidatedRequest() call: ApiRequest<'useConcession'>): Promise<CycleView> {
    return this.commands.submit(call, call.params.cycleId, {
      type: 'use',
      approvalId: call.params.approvalId,
      ...call.body,
      readings: [],
    });
  }
}
