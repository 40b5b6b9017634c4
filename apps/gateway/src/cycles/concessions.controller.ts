import { Controller } from '@nestjs/common';
import { concessionFor, timeAt, type CycleView } from '#domain';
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
  async draft(@ValidatedRequest() request: ApiRequest<'draftConcession'>): Promise<CycleView> {
    const {
      id = cycleIdFor(request),
      title,
      restricted,
      separationOfDuties,
      approvers,
      dueAt,
      justification,
      concession,
    } = request.body;
    const property = orNotFound(await this.properties.get(request.params.propertyId), 'property');
    const others = await this.properties.findBySimilarId(property.subject.id);
    const draft = concessionFor(property, concession, timeAt(Date.now()), justification, others);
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
    return this.commands.submit(request, id, { type: 'create', cycle });
  }

  @ApiRoute('amendConcession')
  amend(@ValidatedRequest() request: ApiRequest<'amendConcession'>): Promise<CycleView> {
    const { concession: terms, items, reason } = request.body;
    return this.commands.submit(request, request.params.cycleId, {
      type: 'amend',
      approvalId: request.params.approvalId,
      terms,
      items,
      reason,
    });
  }

  @ApiRoute('evaluateCondition')
  evaluate(@ValidatedRequest() request: ApiRequest<'evaluateCondition'>): Promise<CycleView> {
    const { cycleId, approvalId, condition } = request.params;
    const position = /^\d{1,3}$/.test(condition) ? Number(condition) : -1;
    return this.commands.submit(request, cycleId, {
      type: 'evaluate',
      approvalId,
      condition: position,
      parties: request.caller.parties,
      ...request.body,
    });
  }

  @ApiRoute('useConcession')
  use(@ValidatedRequest() request: ApiRequest<'useConcession'>): Promise<CycleView> {
    return this.commands.submit(request, request.params.cycleId, {
      type: 'use',
      approvalId: request.params.approvalId,
      ...request.body,
      readings: [],
    });
  }
}
