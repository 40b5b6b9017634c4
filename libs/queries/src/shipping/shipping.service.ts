import { Injectable } from '@nestjs/common';
import {
  coverageOf,
  historiesNeeded,
  holdsOn,
  isSimilarItem,
  itemKey,
  itemsNamedIn,
  mayHaveForgotten,
  mayShip,
  restatableItemIds,
  supersedingCycleIds,
  timeAt,
  withForgotten,
  type CoverageQuery,
  type CoverageResult,
  type Cycle,
  type HoldWithState,
  type ItemRef,
  type ShippingAnswer,
} from '#domain';
import { AppConfig } from '#runtime';
import { CycleQueries } from '../cycles/cycle.queries.js';
import { HoldQueries } from '../holds/hold.queries.js';
import { PropertyQueries } from '../properties/property.queries.js';

/** The unit and the time that a question is about. The time is now, unless it is given. */
export type ShippingQuestion = Partial<Pick<CoverageQuery, 'at' | 'serial' | 'lot'>>;

/**
 * Answers whether an item may ship, and whether a concession covers it. It evaluates conditions on the latest
 * measurements itself, so no answer is positive in the moment before the approvals service re-evaluates a concession.
 */
@Injectable()
export class ShippingService {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
    private readonly holds: HoldQueries,
    private readonly config: AppConfig,
  ) {}

  async statusOf(item: ItemRef, question: ShippingQuestion): Promise<ShippingAnswer> {
    const [cycles, properties, holds] = await Promise.all([
      this.loadCycles(item),
      this.properties.findBySimilarId(item.id),
      this.holds.findBySimilarId(item.id),
    ]);
    const facts = {
      ...(await this.queryFor(question, cycles)),
      item,
      now: timeAt(Date.now()),
      properties,
      holds,
      purposes: this.config.purposes,
    };
    return mayShip({ ...facts, history: await this.cycles.loadConcessionHistory(historiesNeeded(facts)) });
  }

  /** The holds on an item, in whatever state. With no version, those on every version. */
  async holdsOn(item: ItemRef): Promise<HoldWithState[]> {
    const [cycles, holds] = await Promise.all([this.loadCycles(item), this.holds.findBySimilarId(item.id)]);
    const named = [...cycles.flatMap(itemsNamedIn), ...holds.map((hold) => hold.item)].filter((one) =>
      isSimilarItem(one, item),
    );
    const items = [...new Map([item, ...named].map((one) => [itemKey(one), one])).values()];
    const found = items.flatMap((one) =>
      holdsOn({ item: one, cycles, holds, purposes: this.config.purposes }).filter((hold) =>
        isSimilarItem(hold.item, item),
      ),
    );
    // A hold on every version is active while it holds any of them.
    const activeLast = found.toSorted(
      (one, other) => Number(one.state === 'active') - Number(other.state === 'active'),
    );
    return [...new Map(activeLast.map((hold) => [hold.id, hold])).values()];
  }

  /** For each of these cycles that came from a file, the cycles whose later statements supersede it. */
  async supersedersOf(cycles: readonly Cycle[]): Promise<Map<string, string[]>> {
    const all = await this.withRestatements(cycles, cycles);
    return new Map(cycles.map((cycle) => [cycle.id, supersedingCycleIds(cycle, all)]));
  }

  async coverageOf(item: ItemRef, question: ShippingQuestion): Promise<CoverageResult> {
    const cycles = await this.loadCycles(item);
    return coverageOf(item, await this.queryFor(question, cycles));
  }

  /** The cycles that name the item, and those of the concessions that they depend on, however indirectly. */
  private async loadCycles({ id }: ItemRef): Promise<Cycle[]> {
    const direct = (await this.cycles.findByItems([id])).map(({ cycle }) => cycle);
    const dependencies = (await this.cycles.loadDependencies(direct)).map(({ cycle }) => cycle);
    const cycles = await this.withRestatements([...direct, ...dependencies], dependencies);
    return Promise.all(
      cycles.map(async (cycle) =>
        mayHaveForgotten(cycle) ? withForgotten(cycle, await this.cycles.loadCommands(cycle.id)) : cycle,
      ),
    );
  }

  /** Adds to `cycles` those that may state an approval in `imported` again. */
  private async withRestatements(cycles: readonly Cycle[], imported: readonly Cycle[]): Promise<Cycle[]> {
    const known = new Set(cycles.map(({ id }) => id));
    const others = (await this.cycles.findByItems(restatableItemIds(imported))).map(({ cycle }) => cycle);
    return [...cycles, ...others.filter(({ id }) => !known.has(id))];
  }

  private async queryFor(
    { at, serial, lot }: ShippingQuestion,
    cycles: readonly Cycle[],
  ): Promise<CoverageQuery> {
    const readings = await this.properties.loadConditionReadings(cycles);
    return {
      at: at ?? timeAt(Date.now()),
      serial: serial?.trim() || undefined,
      lot: lot?.trim() || undefined,
      readings,
      cycles,
    };
  }
}
