import { Controller } from '@nestjs/common';
import {
  coverageOf,
  mayShip,
  pastsNeeded,
  readingOf,
  timeAt,
  watchedIn,
  type Cover,
  type Cycle,
  type ItemRef,
  type Occasion,
  type Shipping,
} from '#domain';
import { CycleQueries, PropertyQueries } from '#storage';
import { CycleAccess } from '../cycles/cycle-access.js';
import { Checked, Serves, type Call } from '../http/call.js';

type ItemQuery = Call<'getItemStatus'>['query'];

const itemOf = ({ id, version }: ItemQuery): ItemRef => ({ id, version: version ?? null });

/** These answers go by the latest readings themselves, so none is positive in the moment before a concession is reviewed. */
@Controller()
export class ItemsController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
    private readonly access: CycleAccess,
  ) {}

  @Serves('getItemStatus')
  async status(@Checked() { query, caller }: Call<'getItemStatus'>): Promise<Shipping> {
    const item = itemOf(query);
    const [cycles, properties] = await Promise.all([this.bearingOn(item), this.properties.ofItem(item)]);
    const occasion = await this.occasion(query, cycles);
    const past = await this.cycles.pastOf(pastsNeeded(cycles, item, occasion));
    const answer = mayShip(cycles, item, properties, occasion, past);
    return { ...answer, reasons: await this.access.masked(caller, answer.reasons) };
  }

  @Serves('getCoverage')
  async coverage(@Checked() { query, caller }: Call<'getCoverage'>): Promise<Cover> {
    const cycles = await this.bearingOn(itemOf(query));
    const { coverage, reasons } = coverageOf(cycles, itemOf(query), await this.occasion(query, cycles));
    return { coverage, reasons: await this.access.masked(caller, reasons) };
  }

  /** The cycles that name the item, and those of the concessions that they rest on, however indirectly. */
  private async bearingOn({ id }: ItemRef): Promise<Cycle[]> {
    const naming = (await this.cycles.naming([id])).map(({ cycle }) => cycle);
    return [...naming, ...(await this.cycles.reliedOnBy(naming)).map(({ cycle }) => cycle)];
  }

  private async occasion({ at, serial, lot }: ItemQuery, cycles: readonly Cycle[]): Promise<Occasion> {
    const readings = (await this.properties.getAll(watchedIn(cycles))).flatMap(readingOf);
    return { at: at ?? timeAt(Date.now()), serial: serial || undefined, lot: lot || undefined, readings };
  }
}
