import { Controller } from '@nestjs/common';
import { READING_SUBMITTED, TOPICS, VALUES_COMMAND, type DataOf } from '#contracts';
import { usesInProperty, type PropertyDraft } from '#domain';
import {
  Consumes,
  decodeAs,
  externalEntryId,
  internalEntryId,
  InvalidMessageError,
  systemActor,
  type Received,
} from '#messaging';
import { ReferenceDataQueries } from '#queries';
import { ValuesCommandHandler, type ValuesCommandEnvelope } from './values-command.handler.js';

type InternalCommand = Received<DataOf<typeof VALUES_COMMAND>>;

const group = 'properties';

@Controller()
export class ValuesConsumer {
  constructor(
    private readonly handler: ValuesCommandHandler,
    private readonly referenceData: ReferenceDataQueries,
  ) {}

  @Consumes({ group, topic: TOPICS.readings, decode: decodeAs(READING_SUBMITTED) })
  async readings(messages: readonly Received<PropertyDraft>[]): Promise<void> {
    const usageError = await this.referenceData.findUsageError(
      messages.flatMap(({ data }) => usesInProperty(data)),
    );
    if (usageError) throw new InvalidMessageError(usageError.message);
    await this.handler.handle(
      messages.map(({ event, data }) => ({
        entryId: externalEntryId(event),
        causationId: event.id,
        actor: systemActor(event),
        draft: data,
      })),
    );
  }

  @Consumes({ group, topic: TOPICS.values, decode: decodeAs(VALUES_COMMAND) })
  values(messages: readonly InternalCommand[]): Promise<void> {
    return this.handler.handle(messages.map(fromInternalCommand));
  }

  @Consumes({ group, topic: TOPICS.importedValues, decode: decodeAs(VALUES_COMMAND), lingerMs: 200 })
  importedValues(messages: readonly InternalCommand[]): Promise<void> {
    return this.handler.handle(messages.map(fromInternalCommand));
  }
}

function fromInternalCommand({ event, data }: InternalCommand): ValuesCommandEnvelope {
  return { entryId: internalEntryId(event), causationId: event.id, ...data };
}
