import { Controller } from '@nestjs/common';
import type { z } from 'zod';
import { templateCycle, type Page, type Template } from '#contracts';
import { itemLabel, listed, withItemsOnTopmost, type CycleView } from '#domain';
import { derivedId } from '#runtime';
import { CycleCommandsService, cycleIdFor } from '../cycles/cycle-commands.service.js';
import { ApiRoute, parseOrThrow, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';
import { TemplateRepository } from './template.repository.js';

const cycleIn = ({ cycle }: Pick<Template, 'cycle'>): z.output<typeof templateCycle> =>
  parseOrThrow(templateCycle, cycle, 422);

@Controller()
export class TemplatesController {
  constructor(
    private readonly templates: TemplateRepository,
    private readonly commands: CycleCommandsService,
  ) {}

  @ApiRoute('saveTemplate')
  async save(
    @ValidatedRequest() { body, caller, requestId, fingerprint }: ApiRequest<'saveTemplate'>,
  ): Promise<Template> {
    await this.commands.preview(caller, { ...cycleIn(body), id: body.id });
    const author = (await this.templates.get(body.id, 1))?.author ?? caller.id;
    // Other users start cycles from a template, and trust that its approvers are the right ones.
    if (author !== caller.id && !caller.isAdmin)
      throw new ProblemError(
        403,
        'forbidden',
        'only an admin or its first author may save a new version of a template',
      );
    return this.templates.save(derivedId(requestId, fingerprint), { ...body, author: caller.id });
  }

  @ApiRoute('listTemplates')
  list(@ValidatedRequest() { query }: ApiRequest<'listTemplates'>): Promise<Page<Template>> {
    return this.templates.latest(query);
  }

  @ApiRoute('getTemplate')
  async get(@ValidatedRequest() { params, query }: ApiRequest<'getTemplate'>): Promise<Template> {
    return orNotFound(await this.templates.get(params.templateId, query.version), 'template');
  }

  @ApiRoute('startFromTemplate')
  async start(@ValidatedRequest() request: ApiRequest<'startFromTemplate'>): Promise<CycleView> {
    const { id = cycleIdFor(request), version, items } = request.body;
    const template = orNotFound(await this.templates.get(request.params.templateId, version), 'template');
    const cycle = cycleIn(template);
    const approvals = withItemsOnTopmost(cycle.approvals, cycle.relationships, items);
    // The title names the given items only if some top-level approval uses them.
    const usesGivenItems = approvals.some((approval) => approval.items === items);
    const name = [
      cycle.title ?? template.id,
      ...(usesGivenItems ? [listed(items.map(itemLabel), 2)] : []),
    ].join(': ');
    const title = request.body.title ?? name.slice(0, 200).toWellFormed();
    return this.commands.submit(request, id, { type: 'create', cycle: { ...cycle, id, title, approvals } });
  }
}
