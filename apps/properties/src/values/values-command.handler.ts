import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { LATEST_READING, TOPICS, type DataOf } from '#contracts';
import {
  addValues,
  dated,
  reducesDeviation,
  propertyId,
  readingOf,
  timeAt,
  withoutKnown,
  withoutRepeated,
  type Actor,
  type Property,
  type PropertyDraft,
  type PropertyEventData,
  type Time,
  type Value,
} from '#domain';
import { Outbox, Publisher, type OutgoingMessage } from '#messaging';
import { PeriodicTasks, Logger } from '#runtime';
import {
  NO_HISTORY,
  PropertyQueries,
  PropertyRepository,
  chainEntry,
  type AddedValue,
  type AddedValues,
  type Committed,
  type PropertyChange,
  type HistoryEntry,
} from '#storage';

export interface ValuesCommandEnvelope {
  readonly entryId: string;
  readonly causationId: string;
  readonly actor: Actor;
  readonly draft: PropertyDraft;
  readonly importId?: string;
  readonly fingerprint?: string;
}

/** The values that an earlier request of the same batch added. */
interface Taken {
  readonly id: string;
  readonly importId?: string;
  readonly values: readonly Value[];
}

const idOf = ({ draft }: ValuesCommandEnvelope): string => propertyId(draft.subject, draft.property);

/** Adds values: load, decide in memory, store in one transaction, publish. */
@Injectable()
export class ValuesCommandHandler {
  private readonly outbox: Outbox<AddedValues>;

  constructor(
    private readonly properties: PropertyQueries,
    private readonly store: PropertyRepository,
    publisher: Publisher,
    logger: Logger,
    tasks: PeriodicTasks,
  ) {
    const common = ({ key, entry: { command, version } }: HistoryEntry<AddedValues>): object => ({
      propertyId: key,
      subject: command.subject,
      property: command.property,
      version,
    });
    const afterPublish = (events: readonly OutgoingMessage[]): Promise<void> =>
      publisher.publish(TOPICS.latestReadings, events.flatMap(latestReading));
    this.outbox = new Outbox(
      { ledger: properties.history, source: '/countersign/properties', common, afterPublish },
      publisher,
      logger,
      tasks,
    );
  }

  async handle(envelopes: readonly ValuesCommandEnvelope[]): Promise<void> {
    await this.outbox.commitAndPublish(() => this.decideAndStore(envelopes));
  }

  private async decideAndStore(
    envelopes: readonly ValuesCommandEnvelope[],
  ): Promise<Committed<AddedValues> | null> {
    const [fresh, loaded] = await Promise.all([
      this.properties.history.findUnhandled(envelopes),
      this.properties.load(envelopes.map(idOf)),
    ]);
    const at = timeAt(Date.now());
    const changes = new Map<string, PropertyChange & { added: AddedValue[] }>();
    const entries: HistoryEntry<AddedValues>[] = [];
    const taken: Taken[] = [];
    for (const envelope of fresh) {
      const { entryId, causationId, actor, draft, importId, fingerprint } = envelope;
      const id = idOf(envelope);
      const current = changes.get(id)?.after ?? loaded.get(id);
      const unknown = withoutKnown(draft.values, await this.knownTo(envelope, id, loaded.has(id), taken));
      const values = dated(
        importId === undefined
          ? unknown
          : await this.withoutStale(unknown, importId, current?.property, at, taken),
        at,
      );
      taken.push({ id, importId, values });
      const { property, events } = addValues(current?.property ?? null, { ...draft, values });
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
    return entries.length === 0 ? null : this.store.commit([...changes.values()], entries);
  }

  /** A revised file repeats its undated values, which would then pass for the latest, and could clear a departure found since. */
  private async withoutStale(
    values: readonly Value[],
    importId: string,
    property: Property | undefined,
    now: Time,
    taken: readonly Taken[],
  ): Promise<readonly Value[]> {
    if (!property || !reducesDeviation(dated(values, now), property)) return values;
    const undated = values.filter(({ createdAt }) => createdAt === undefined);
    if (undated.length === 0) return values;
    const known = [
      ...(await this.properties.findValuesWithSameNumbers(property.id, undated, importId)),
      ...taken
        .flatMap((one) => (one.id === property.id && one.importId !== importId ? one.values : []))
        .map(({ createdAt, ...value }) => value),
    ];
    return withoutRepeated(values, (value) => known.some((one) => isDeepStrictEqual(one, value)), property);
  }

  /** A file that was exported from here, or an earlier one of the same partner, holds values that we have. */
  private async knownTo(
    { draft, importId }: ValuesCommandEnvelope,
    id: string,
    isStored: boolean,
    taken: readonly Taken[],
  ): Promise<Value[]> {
    if (importId === undefined) return [];
    const stored = isStored ? await this.properties.findValuesAtSameTimes(id, draft.values) : [];
    return [
      ...stored,
      ...taken.flatMap((one) => (one.id === id && one.importId !== importId ? one.values : [])),
    ];
  }
}

/** Tells the approvals service, whose conditions may depend on it. */
function latestReading({ key, event }: OutgoingMessage): OutgoingMessage[] {
  const { version, actual = null } = event.data as PropertyEventData['property.values-added'] & {
    version: number;
  };
  return readingOf({ id: key, version, actual }).map((reading) => {
    const data: DataOf<typeof LATEST_READING> = { reading, causationId: event.causationid ?? event.id };
    return { key, event: { id: event.id, source: event.source, type: LATEST_READING.type, data } };
  });
}
