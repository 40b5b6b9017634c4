import { Controller, type StreamableFile } from '@nestjs/common';
import { pagesOf } from '#database';
import { includesItem, itemLabel, itemsNamedIn, timeAt, type Cycle } from '#domain';
import { loadExporter } from '#exchange';
import { CycleQueries, PropertyQueries } from '#queries';
import { CycleAccess } from '../cycles/cycle-access.js';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { notFound } from '../http/problem-error.js';
import { ImportAccess } from '../imports/import-access.js';
import { ExportService } from './export.service.js';

@Controller()
export class ExportsController {
  constructor(
    private readonly exportService: ExportService,
    private readonly access: CycleAccess,
    private readonly imports: ImportAccess,
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
  ) {}

  @ApiRoute('exportCycle')
  async cycle(
    @ValidatedRequest() { params, query, caller, reply }: ApiRequest<'exportCycle'>,
  ): Promise<StreamableFile> {
    const cycle = await this.access.read(caller, params.cycleId);
    const timeStamp = (await loadExporter()).lastChangeOf([cycle]);
    return this.exportService.export(
      reply,
      { name: cycle.id, timeStamp, cycles: [[cycle]], propertyIds: [] },
      query,
    );
  }

  @ApiRoute('exportItem')
  async item(
    @ValidatedRequest() { query, caller, reply }: ApiRequest<'exportItem'>,
  ): Promise<StreamableFile> {
    const item = { id: query.id, version: query.version ?? null };
    const namesItem = (cycle: Cycle): boolean => includesItem(itemsNamedIn(cycle), item);
    const cycles: Cycle[] = [];
    for await (const page of pagesOf((paging) =>
      this.cycles.list({ item: item.id }, paging, caller.audience),
    ))
      cycles.push(...page.filter(namesItem));
    const propertyIds = (await this.properties.findByItem(item)).map(({ id }) => id);
    if (cycles.length + propertyIds.length === 0) throw notFound('item');
    const timeStamp = (await loadExporter()).lastChangeOf(cycles);
    return this.exportService.export(
      reply,
      { name: itemLabel(item), timeStamp, cycles: [cycles], propertyIds },
      query,
    );
  }

  @ApiRoute('exportImport')
  async import(
    @ValidatedRequest() { params, query, caller, reply }: ApiRequest<'exportImport'>,
  ): Promise<StreamableFile> {
    const { _id, name, createdAt } = await this.imports.readDone(caller, params.importId);
    const cycles = pagesOf((paging) => this.cycles.list({ import: _id }, paging, caller.audience));
    const propertyIds = await this.properties.history.keysOfImport(_id);
    const timeStamp = timeAt(Math.floor(createdAt.getTime() / 1000) * 1000);
    return this.exportService.export(
      reply,
      { name: name.replace(/^.*\/|\.\w+$/g, ''), timeStamp, cycles, propertyIds },
      query,
    );
  }
}
