import { Controller } from '@nestjs/common';
import { READING_SUBMITTED, TOPICS, VALUES_COMMAND, type DataOf } from '#contracts';
import { usesInProperty, type PropertyDraft } from '#domain';
import {
  Consumes,
  externalEntryId,
  internalEntryId,
  only,
  Rubbish,
  systemActor,
  type Received,
} from '#messaging';
import { ClassQueries } from '#storage';
import { PropertyProcessor, type Request } from './property-processor.js';

type OwnCommand = Received<DataOf<typeof VALUES_COMMAND>>;

const group = 'properties';

@Controller()
export class ValuesConsumer {
  constructor(
    private readonly processor: PropertyProcessor,
    private readonly classes: ClassQueries,
  ) {}

  @Consumes({ group, topic: TOPICS.readings, decode: only(READING_SUBMITTED) })
  async readings(messages: readonly Received<PropertyDraft>[]): Promise<void> {
    const misplaced = await this.classes.firstMisplaced(messages.flatMap(({ data }) => usesInProperty(data)));
    if (misplaced) throw new Rubbish(misplaced.message);
    await this.processor.process(
      messages.map(({ event, data }) => ({
        entryId: externalEntryId(event),
        causationId: event.id,
        actor: systemActor(event),
        draft: data,
      })),
    );
  }

  @Consumes({ group, topic: TOPICS.values, decode: only(VALUES_COMMAND) })
  values(messages: readonly OwnCommand[]): Promise<void> {
    return this.processor.process(messages.map(fromOwnCommand));
  }

  @Consumes({ group, topic: TOPICS.importedValues, decode: only(VALUES_COMMAND), lingerMs: 200 })
  importedValues(messages: readonly OwnCommand[]): Promise<void> {
    return this.processor.process(messages.map(fromOwnCommand));
  }
}

function fromOwnCommand({ event, data }: OwnCommand): Request {
  return { entryId: internalEntryId(event), causationId: event.id, ...data };
}
