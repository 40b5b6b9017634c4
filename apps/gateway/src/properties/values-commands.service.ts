import { Injectable } from '@nestjs/common';
import { TOPICS, VALUES_COMMAND } from '#contracts';
import type { HistoryQueries } from '#database';
import { propertyId, usesInProperty, type PropertyDraft, type PropertyView } from '#domain';
import { PropertyQueries, ReferenceDataQueries, type AddedValues } from '#queries';
import { CommandClient, type CommandTarget } from '../commands/command-client.js';
import type { WriteContext } from '../http/api-request.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';

/** Sends values to the properties service. */
@Injectable()
export class ValuesCommandsService implements CommandTarget<AddedValues, PropertyView> {
  readonly history: HistoryQueries<AddedValues>;

  constructor(
    private readonly client: CommandClient,
    private readonly properties: PropertyQueries,
    private readonly referenceData: ReferenceDataQueries,
  ) {
    this.history = properties.history;
  }

  async submit(write: WriteContext, draft: PropertyDraft): Promise<PropertyView> {
    const usageError = await this.referenceData.findUsageError(usesInProperty(draft));
    if (usageError) throw new ProblemError(422, usageError.code, usageError.message);
    return this.client.send(this, write, {
      topic: TOPICS.values,
      messageType: VALUES_COMMAND,
      key: propertyId(draft.subject, draft.property),
      data: { actor: write.caller.actor, draft, fingerprint: write.fingerprint },
    });
  }

  async viewOf(id: string): Promise<PropertyView> {
    return this.properties.viewOf(orNotFound(await this.properties.get(id), 'property'));
  }
}
