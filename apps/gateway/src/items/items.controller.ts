import { Controller } from '@nestjs/common';
import {
  coverageOf,
  mayShip,
  historiesNeeded,
  readingOf,
  timeAt,
  watchedPropertyIds,
  type CoverageResult,
  type Cycle,
  type ItemRef,
  type CoverageQuery,
  type ShippingAnswer,
} from '#domain';
import { CycleQueries, PropertyQueries } from '#storage';
import { CycleAccess } from '../cycles/cycle-access.js';
import { ValidatedRequest, ApiRoute, type ApiRequest } from '../http/api-request.js';

type ItemQuery = ApiRequest<'getItemStatus'>['query'];

const itemOf = ({ id, version }: ItemQuery): ItemRef => ({ id, version: version ?? null });

/** These answers go by the latest readings themselves, so none is positive in the moment before a concession is reviewed. */
@Controller()
export class ItemsController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
    private readonly access: CycleAccess,
  ) {}

  @ApiRoute('getItemStatus')
  async status(@ValidatedRequest() { query, caller }: ApiRequest<'getItemStatus'>): Promise<ShippingAnswer> {
    const item = itemOf(query);
    const [cycles, properties] = await Promise.all([this.bearingOn(item), this.properties.findByItem(item)]);
    const occasion = await this.occasion(query, cycles);
    const past = await this.cycles.loadConcessionHistory(historiesNeeded(cycles, item, occasion));
    const answer = mayShip(cycles, item, properties, occasion, past);
    return { ...answer, reasons: await this.access.masked(caller, answer.reasons) };
  }

  @ApiRoute('getCoverage')
  async coverage(@ValidatedRequest() { query, caller }: ApiRequest<'getCoverage'>): Promise<CoverageResult> {
    const cycles = await this.bearingOn(itemOf(query));
    const { coverage, reasons } = coverageOf(cycles, itemOf(query), await this.occasion(query, cycles));
    return { coverage, reasons: await this.access.masked(caller, reasons) };
  }

  /** The cycles that name the item, and those of the concessions that they rest on, however indirectly. */
  private async bearingOn({ id }: ItemRef): Promise<Cycle[]> {
    const naming = (await this.cycles.findByItems([id])).map(({ cycle }) => cycle);
    return [...naming, ...(await this.cycles.loadDependencies(naming)).map(({ cycle }) => cycle)];
  }

  private async occasion({ at, serial, lot }: ItemQuery, cycles: readonly Cycle[]): Promise<CoverageQuery> {
    const readings = (await this.properties.getAll(watchedPropertyIds(cycles))).flatMap(readingOf);
    return { at: at ?? timeAt(Date.now()), serial: serial || undefined, lot: lot || undefined, readings };
  }
}
