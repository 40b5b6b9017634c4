import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { LATEST_READING, TOPICS, type DataOf } from '#contracts';
import {
  addValues,
  dated,
  easeDeparture,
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
import { Outbox, Publisher, type Outgoing } from '#messaging';
import { Chores, Log } from '#runtime';
import {
  NO_HISTORY,
  PropertyQueries,
  PropertyStore,
  seal,
  type AddedValue,
  type AddedValues,
  type Committed,
  type PropertyChange,
  type Sealed,
} from '#storage';

export interface Request {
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

const idOf = ({ draft }: Request): string => propertyId(draft.subject, draft.property);

/** Adds values: load, decide in memory, store in one transaction, publish. */
@Injectable()
export class PropertyProcessor {
  private readonly outbox: Outbox<AddedValues>;

  constructor(
    private readonly properties: PropertyQueries,
    private readonly store: PropertyStore,
    publisher: Publisher,
    log: Log,
    chores: Chores,
  ) {
    const common = ({ key, entry: { command, version } }: Sealed<AddedValues>): object => ({
      propertyId: key,
      subject: command.subject,
      property: command.property,
      version,
    });
    const alsoTell = (events: readonly Outgoing[]): Promise<void> =>
      publisher.publish(TOPICS.latestReadings, events.flatMap(latestReading));
    this.outbox = new Outbox(
      { ledger: properties.history, source: '/countersign/properties', common, alsoTell },
      publisher,
      log,
      chores,
    );
  }

  async process(requests: readonly Request[]): Promise<void> {
    await this.outbox.commitAndPublish(() => this.decideAndStore(requests));
  }

  private async decideAndStore(requests: readonly Request[]): Promise<Committed<AddedValues> | null> {
    const [fresh, loaded] = await Promise.all([
      this.properties.history.unhandled(requests),
      this.properties.load(requests.map(idOf)),
    ]);
    const at = timeAt(Date.now());
    const changes = new Map<string, PropertyChange & { added: AddedValue[] }>();
    const entries: Sealed<AddedValues>[] = [];
    const taken: Taken[] = [];
    for (const request of fresh) {
      const { entryId, causationId, actor, draft, importId, fingerprint } = request;
      const id = idOf(request);
      const current = changes.get(id)?.after ?? loaded.get(id);
      const unknown = withoutKnown(draft.values, await this.knownTo(request, id, loaded.has(id), taken));
      const values = dated(
        importId === undefined
          ? unknown
          : await this.withoutStale(unknown, importId, current?.property, at, taken),
        at,
      );
      taken.push({ id, importId, values });
      const { property, events } = addValues(current?.property ?? null, { ...draft, values });
      const command = { type: 'add-values', subject: property.subject, property: property.property } as const;
      const sealed = seal(entryId, id, current?.head ?? NO_HISTORY, {
        at,
        actor,
        causationId,
        version: property.version,
        command,
        events,
        fingerprint,
      });
      entries.push({ ...sealed, importId });
      const added = changes.get(id)?.added ?? [];
      for (const value of values) added.push({ value, importId });
      changes.set(id, {
        before: loaded.get(id),
        after: { property, head: { sequence: sealed.sequence, hash: sealed.hash } },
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
    if (!property || !easeDeparture(dated(values, now), property)) return values;
    const undated = values.filter(({ createdAt }) => createdAt === undefined);
    if (undated.length === 0) return values;
    const known = [
      ...(await this.properties.alikeAtAnyTime(property.id, undated, importId)),
      ...taken
        .flatMap((one) => (one.id === property.id && one.importId !== importId ? one.values : []))
        .map(({ createdAt, ...value }) => value),
    ];
    return withoutRepeated(values, (value) => known.some((one) => isDeepStrictEqual(one, value)), property);
  }

  /** A file that was exported from here, or an earlier one of the same partner, holds values that we have. */
  private async knownTo(
    { draft, importId }: Request,
    id: string,
    isStored: boolean,
    taken: readonly Taken[],
  ): Promise<Value[]> {
    if (importId === undefined) return [];
    const stored = isStored ? await this.properties.madeAtSameTimes(id, draft.values) : [];
    return [
      ...stored,
      ...taken.flatMap((one) => (one.id === id && one.importId !== importId ? one.values : [])),
    ];
  }
}

/** Tells the approvals service, whose conditions may depend on it. */
function latestReading({ key, event }: Outgoing): Outgoing[] {
  const { version, actual = null } = event.data as PropertyEventData['property.values-added'] & {
    version: number;
  };
  return readingOf({ id: key, version, actual }).map((reading) => {
    const data: DataOf<typeof LATEST_READING> = { reading, causationId: event.causationid ?? event.id };
    return { key, event: { id: event.id, source: event.source, type: LATEST_READING.type, data } };
  });
}
