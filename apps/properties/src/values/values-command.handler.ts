import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { chainEntry, NO_HISTORY, type HistoryEntry } from '#database';
import {
  addValues,
  hasFindings,
  propertyId,
  timeAt,
  withoutKnown,
  withoutRepeated,
  type Actor,
  type Property,
  type PropertyDraft,
  type Time,
  type Value,
} from '#domain';
import { CommandHandler, type Decided } from '#messaging';
import { PropertyQueries, type AddedValues, type StoredProperty } from '#queries';
import { PropertyRepository, type AddedValue, type PropertyChange } from './property.repository.js';

export interface ValuesCommandEnvelope {
  readonly entryId: string;
  readonly causationId: string;
  readonly actor: Actor;
  readonly draft: PropertyDraft;
  readonly importId?: string;
  readonly fingerprint?: string;
}

/** The values that an earlier command of the same batch added. */
interface BatchValues {
  readonly id: string;
  readonly importId?: string;
  readonly values: readonly Value[];
}

const idOf = ({ draft }: ValuesCommandEnvelope): string => propertyId(draft.subject, draft.property);

/** Adds values to properties, whichever topic they came on. */
@Injectable()
export class ValuesCommandHandler {
  constructor(
    private readonly handler: CommandHandler<AddedValues>,
    private readonly properties: PropertyQueries,
    private readonly repository: PropertyRepository,
  ) {}

  async handle(envelopes: readonly ValuesCommandEnvelope[]): Promise<void> {
    await this.handler.handleCommands(envelopes, {
      load: (all) => this.properties.load(all.map(idOf)),
      decide: (unhandled, properties) => this.decide(unhandled, properties),
      save: (changes, session) => this.repository.save(changes, session),
    });
  }

  private async decide(
    envelopes: readonly ValuesCommandEnvelope[],
    loaded: ReadonlyMap<string, StoredProperty>,
  ): Promise<Decided<AddedValues, PropertyChange>> {
    const at = timeAt(Date.now());
    const changes = new Map<string, PropertyChange & { added: AddedValue[] }>();
    const entries: HistoryEntry<AddedValues>[] = [];
    const addedInBatch: BatchValues[] = [];
    for (const envelope of envelopes) {
      const { entryId, causationId, actor, draft, importId, fingerprint } = envelope;
      const id = idOf(envelope);
      const current = changes.get(id)?.after ?? loaded.get(id);
      const newValues = withoutKnown(
        draft.values,
        await this.findKnownValues(envelope, id, loaded.has(id), addedInBatch),
      );
      const kept =
        importId === undefined
          ? newValues
          : await this.withoutStale(newValues, importId, current?.property, at, addedInBatch);
      const { property, events, values } = addValues(
        current?.property ?? null,
        { ...draft, values: kept },
        at,
        importId,
      );
      addedInBatch.push({ id, importId, values });
      const command = { type: 'add-values', subject: property.subject, property: property.property } as const;
      const historyEntry = chainEntry(entryId, id, current?.head ?? NO_HISTORY, {
        at,
        actor,
        causationId,
        version: property.version,
        command,
        events,
        fingerprint,
      });
      entries.push({ ...historyEntry, importId });
      const added = changes.get(id)?.added ?? [];
      for (const value of values) added.push({ value, importId });
      changes.set(id, {
        before: loaded.get(id),
        after: { property, head: { sequence: historyEntry.sequence, hash: historyEntry.hash } },
        added,
      });
    }
    return { entries, changes: [...changes.values()] };
  }

  /**
   * Drops undated values that a revised file merely repeats. They would count as the latest, and could clear a
   * nonconformance that was found since.
   */
  private async withoutStale(
    values: readonly Value[],
    importId: string,
    property: Property | undefined,
    now: Time,
    addedInBatch: readonly BatchValues[],
  ): Promise<readonly Value[]> {
    if (!property || !hasFindings(property, now)) return values;
    const undated = values.filter(({ createdAt }) => createdAt === undefined);
    if (undated.length === 0) return values;
    const known = [
      ...(await this.properties.findValuesWithSameNumbers(property.id, undated, importId)),
      ...addedInBatch
        .flatMap((one) => (one.id === property.id && one.importId !== importId ? one.values : []))
        .map(({ createdAt, ...value }) => value),
    ];
    return withoutRepeated(
      values,
      (value) => known.some((one) => isDeepStrictEqual(one, value)),
      property,
      now,
    );
  }

  /** Finds existing values that an import may repeat, as an export from here or a partner's revised file does. */
  private async findKnownValues(
    { draft, importId }: ValuesCommandEnvelope,
    id: string,
    isStored: boolean,
    addedInBatch: readonly BatchValues[],
  ): Promise<Value[]> {
    if (importId === undefined) return [];
    const stored = isStored ? await this.properties.findValuesAtSameTimes(id, draft.values) : [];
    return [
      ...stored,
      ...addedInBatch.flatMap((one) => (one.id === id && one.importId !== importId ? one.values : [])),
    ];
  }
}
