import { Controller } from '@nestjs/common';
import type { z } from 'zod';
import { templateCycle, type Page, type Template } from '#contracts';
import { itemLabel, listed, withItemsOnTopmost, type CycleView } from '#domain';
import { derivedId } from '#runtime';
import { TemplateStore } from '#storage';
import { Checked, parsed, Serves, type Call } from '../http/call.js';
import { found, Problem } from '../http/problem.js';
import { CycleCommands, cycleIdFor } from './cycle-commands.js';

const cycleIn = ({ cycle }: Pick<Template, 'cycle'>): z.output<typeof templateCycle> =>
  parsed(templateCycle, cycle, 422);

@Controller()
export class TemplatesController {
  constructor(
    private readonly templates: TemplateStore,
    private readonly commands: CycleCommands,
  ) {}

  @Serves('saveTemplate')
  async save(@Checked() { body, caller, requestId, fingerprint }: Call<'saveTemplate'>): Promise<Template> {
    await this.commands.preview(caller, { ...cycleIn(body), id: body.id });
    const author = (await this.templates.get(body.id, 1))?.author ?? caller.id;
    // Others start cycles from it, trusting that its approvers are the right ones.
    if (author !== caller.id && !caller.isAdmin)
      throw new Problem(
        403,
        'forbidden',
        'only an admin or its first author may save a new version of a template',
      );
    return this.templates.save(derivedId(requestId, fingerprint), { ...body, author: caller.id });
  }

  @Serves('listTemplates')
  list(@Checked() { query }: Call<'listTemplates'>): Promise<Page<Template>> {
    return this.templates.latest(query);
  }

  @Serves('getTemplate')
  async get(@Checked() { params, query }: Call<'getTemplate'>): Promise<Template> {
    return found(await this.templates.get(params.templateId, query.version), 'template');
  }

  @Serves('startFromTemplate')
  async start(@Checked() call: Call<'startFromTemplate'>): Promise<CycleView> {
    const { id = cycleIdFor(call), version, items } = call.body;
    const template = found(await this.templates.get(call.params.templateId, version), 'template');
    const cycle = cycleIn(template);
    const approvals = withItemsOnTopmost(cycle.approvals, cycle.relationships, items);
    // Where every topmost approval has its own items, the cycle must not be called after others.
    const taken = approvals.some((approval) => approval.items === items);
    const name = [cycle.title ?? template.id, ...(taken ? [listed(items.map(itemLabel), 2)] : [])].join(': ');
    const title = call.body.title ?? name.slice(0, 200).toWellFormed();
    return this.commands.submit(call, id, { type: 'create', cycle: { ...cycle, id, title, approvals } });
  }
}
