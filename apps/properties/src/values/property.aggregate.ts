import { LATEST_READING, TOPICS, type DataOf } from '#contracts';
import { readingFrom, type PropertyEventData } from '#domain';
import type { AggregateDefinition, OutgoingMessage } from '#messaging';
import type { AddedValues } from '#queries';
import { PROPERTY_HISTORY } from '#queries/properties/properties.collection';

export const PROPERTY_AGGREGATE: AggregateDefinition<AddedValues> = {
  history: PROPERTY_HISTORY,
  source: '/countersign/properties',
  eventEnvelope: ({ key, entry: { command, version } }) => ({
    propertyId: key,
    subject: command.subject,
    property: command.property,
    version,
  }),
  forward: { topic: TOPICS.latestReadings, messagesFor: latestReading },
};

/** The message that tells the approvals service of a new latest measurement, on which a condition may depend. */
function latestReading({ key, event }: OutgoingMessage): OutgoingMessage[] {
  const { version, ...added } = event.data as PropertyEventData['property.values-added'] & {
    version: number;
  };
  return readingFrom(key, version, added).map((reading) => {
    const data: DataOf<typeof LATEST_READING> = { reading, causationId: event.causationid ?? event.id };
    return { key, event: { id: event.id, source: event.source, type: LATEST_READING.type, data } };
  });
}
