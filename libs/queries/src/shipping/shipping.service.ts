import { Injectable } from '@nestjs/common';
import {
  coverageOf,
  historiesNeeded,
  mayShip,
  readingOf,
  timeAt,
  watchedPropertyIds,
  type CoverageQuery,
  type CoverageResult,
  type Cycle,
  type ItemRef,
  type ShippingAnswer,
} from '#domain';
import { CycleQueries } from '../cycles/cycle.queries.js';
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
  ) {}

  async statusOf(item: ItemRef, question: ShippingQuestion): Promise<ShippingAnswer> {
    const [cycles, properties] = await Promise.all([this.loadCycles(item), this.properties.findByItem(item)]);
    const query = await this.queryFor(question, cycles);
    const history = await this.cycles.loadConcessionHistory(historiesNeeded(cycles, item, query));
    return mayShip(cycles, item, properties, query, history);
  }

  async coverageOf(item: ItemRef, question: ShippingQuestion): Promise<CoverageResult> {
    const cycles = await this.loadCycles(item);
    return coverageOf(cycles, item, await this.queryFor(question, cycles));
  }

  /** The cycles that name the item, and those of the concessions that they depend on, however indirectly. */
  private async loadCycles({ id }: ItemRef): Promise<Cycle[]> {
    const direct = (await this.cycles.findByItems([id])).map(({ cycle }) => cycle);
    return [...direct, ...(await this.cycles.loadDependencies(direct)).map(({ cycle }) => cycle)];
  }

  private async queryFor(
    { at, serial, lot }: ShippingQuestion,
    cycles: readonly Cycle[],
  ): Promise<CoverageQuery> {
    const readings = (await this.properties.getAll(watchedPropertyIds(cycles))).flatMap(readingOf);
    return { at: at ?? timeAt(Date.now()), serial: serial || undefined, lot: lot || undefined, readings };
  }
}
