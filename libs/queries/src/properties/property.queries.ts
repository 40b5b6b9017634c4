import { Injectable } from '@nestjs/common';
import type { Page, PageQuery, ValuesQuery } from '#contracts';
import {
  cursorFilter,
  Database,
  HistoryQueries,
  pageFrom,
  rankOf,
  ranksWithin,
  type ReadOnlyCollection,
} from '#database';
import {
  conditionReadings,
  isSameItem,
  propertyViewOf,
  requirementsInForce,
  similarityKey,
  timeAt,
  timeOf,
  watchedComparisons,
  type Cycle,
  type ItemRef,
  type Property,
  type PropertyView,
  type Reading,
  type Value,
} from '#domain';
import {
  PROPERTIES,
  PROPERTY_HISTORY,
  PROPERTY_VALUES,
  type AddedValues,
  type PropertyDoc,
  type StoredProperty,
  type ValueDoc,
} from './properties.collection.js';
import { rebuildSummary } from './rebuild-summary.js';

const VALUES_IN_VIEW = 100;

/** Reads what the properties service stores. No route's query grows with the number of a property's values. */
@Injectable()
export class PropertyQueries {
  readonly history: HistoryQueries<AddedValues>;
  private readonly properties: ReadOnlyCollection<PropertyDoc>;
  private readonly values: ReadOnlyCollection<ValueDoc>;

  constructor(database: Database) {
    this.properties = database.readOnly(PROPERTIES);
    this.values = database.readOnly(PROPERTY_VALUES);
    this.history = new HistoryQueries(database, PROPERTY_HISTORY);
  }

  async load(ids: readonly string[]): Promise<Map<string, StoredProperty>> {
    const docs =
      ids.length === 0
        ? []
        : await this.properties
            .find({ _id: { $in: [...new Set(ids)] } }, { batchSize: ids.length + 1 })
            .toArray();
    return new Map((await this.stored(docs)).map((one) => [one.property.id, one]));
  }

  async get(id: string): Promise<Property | undefined> {
    return (await this.load([id])).get(id)?.property;
  }

  async getAll(ids: readonly string[]): Promise<Property[]> {
    return [...(await this.load(ids)).values()].map(({ property }) => property);
  }

  async findByItem(item: ItemRef): Promise<Property[]> {
    return (await this.findBySimilarId(item.id)).filter(({ subject }) => isSameItem(subject, item));
  }

  /** Finds the properties of every subject whose id has the same `similarityKey`, in any version. */
  async findBySimilarId(id: string): Promise<Property[]> {
    const docs = await this.properties.find({ subjectKey: similarityKey(id) }).toArray();
    return (await this.stored(docs)).map(({ property }) => property);
  }

  /** The readings that the conditions in these cycles are held against now. */
  async loadConditionReadings(cycles: readonly Cycle[]): Promise<Reading[]> {
    const comparisons = watchedComparisons(cycles);
    if (comparisons.length === 0) return [];
    const keys = [...new Set(comparisons.map(({ subject }) => similarityKey(subject.id)))];
    const properties = await this.stored(await this.properties.find({ subjectKey: { $in: keys } }).toArray());
    return conditionReadings(
      comparisons,
      properties.map(({ property }) => property),
      timeAt(Date.now()),
    );
  }

  /** Finds properties whose summary is not stored yet. */
  async findNeedingSummary(limit: number): Promise<Property[]> {
    const docs = await this.properties.find({ needsSummary: true }).limit(limit).toArray();
    return (await this.stored(docs)).map(({ property }) => property);
  }

  /** Lists an item's properties, across all versions unless one is given. */
  async listBySubject(id: string, version: string | undefined, query: PageQuery): Promise<Page<Property>> {
    const ofVersion =
      version === undefined ? {} : { 'subject.version': version === '' ? { $in: ['', null] } : version };
    const docs = await this.properties
      .find({ 'subject.id': id, ...ofVersion, ...cursorFilter('_id', '$gt', query) })
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .toArray();
    return pageFrom(
      await this.stored(docs),
      query.limit,
      ({ property }) => property.id,
      ({ property }) => property,
    );
  }

  async valuesOf(propertyId: string, query: ValuesQuery): Promise<Page<Value>> {
    const { limit } = query;
    const newest = query.order === 'newest';
    const conditions = [
      { propertyId, ...cursorFilter('rank', newest ? '$lt' : '$gt', query) },
      ...ranksWithin(query),
    ];
    const docs = await this.values
      .find({ $and: conditions }, { batchSize: limit + 2 })
      .sort({ rank: newest ? -1 : 1 })
      .limit(limit + 1)
      .toArray();
    return pageFrom(
      docs,
      limit,
      ({ rank }) => rank,
      ({ value }) => value,
    );
  }

  /** Finds a property's stored values with the same creation times as `values`. */
  async findValuesAtSameTimes(propertyId: string, values: readonly Value[]): Promise<Value[]> {
    const times = [...new Set(values.filter(({ createdAt }) => createdAt !== undefined).map(timeOf))];
    const $or = times.map((time) => ({
      propertyId,
      rank: { $gte: rankOf(new Date(time), ''), $lt: rankOf(new Date(time + 1), '') },
    }));
    return times.length === 0 ? [] : (await this.values.find({ $or }).toArray()).map(({ value }) => value);
  }

  /**
   * Finds the stored values that have the same numbers as `values` and came from outside this import, without
   * repeats or creation times. This scans all of the property's values.
   */
  async findValuesWithSameNumbers(
    propertyId: string,
    values: readonly Value[],
    importId: string,
  ): Promise<Value[]> {
    const numbers = values.map((one) => ('value' in one ? one.value : null));
    const groups = this.values.aggregate<{ _id: Value }>([
      { $match: { propertyId, importId: { $ne: importId }, 'value.value': { $in: numbers } } },
      { $unset: 'value.createdAt' },
      { $group: { _id: '$value' } },
    ]);
    return (await groups.toArray()).map(({ _id }) => _id);
  }

  async viewOf(property: Property): Promise<PropertyView> {
    const now = timeAt(Date.now());
    const { items, next } = await this.valuesOf(property.id, { limit: VALUES_IN_VIEW, order: 'newest' });
    const inView = new Set(items.map((value) => JSON.stringify(value)));
    const requirements = requirementsInForce(property.summary, now);
    const deciding = next === null ? [] : [...requirements, ...(property.actual ? [property.actual] : [])];
    const older = deciding.filter((value) => !inView.has(JSON.stringify(value)));
    const values = [...older, ...items.toReversed()].sort((one, other) => timeOf(one) - timeOf(other));
    return propertyViewOf(property, values, now);
  }

  private async stored(docs: readonly PropertyDoc[]): Promise<StoredProperty[]> {
    const found: StoredProperty[] = [];
    for (const doc of docs) {
      const { _id, format, head, subjectKey, needsSummary, ...fields } = doc;
      const summary = doc.summary ?? (await rebuildSummary(doc, this.history, this.values));
      found.push({ property: { id: _id, ...fields, summary }, head });
    }
    return found;
  }
}
