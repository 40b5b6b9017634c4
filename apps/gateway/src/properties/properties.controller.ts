import { Controller } from '@nestjs/common';
import pLimit from 'p-limit';
import { TOPICS, VALUES_COMMAND, type DataOf, type Page } from '#contracts';
import { convert, propertyId, usesInProperty, type Property, type PropertyView, type Value } from '#domain';
import { Publisher } from '#messaging';
import { AppConfig } from '#runtime';
import { ReferenceDataQueries, PropertyQueries, type AddedValues } from '#storage';
import { ValidatedRequest, ApiRoute, type ApiRequest } from '../http/api-request.js';
import { CommandResultPoller } from '../commands/command-result.poller.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';
import { requireAccepted, commandIdOf, SOURCE } from '../commands/command-client.js';

@Controller()
export class PropertiesController {
  private readonly outcomes: CommandResultPoller<AddedValues>;

  constructor(
    private readonly properties: PropertyQueries,
    private readonly classes: ReferenceDataQueries,
    private readonly publisher: Publisher,
    config: AppConfig,
  ) {
    this.outcomes = new CommandResultPoller(properties.history, config.env.OUTCOME_WAIT_MS);
  }

  @ApiRoute('addValues')
  async add(@ValidatedRequest() call: ApiRequest<'addValues'>): Promise<PropertyView> {
    const { body, caller, requestId, fingerprint } = call;
    const misplaced = await this.classes.findUsageError(usesInProperty(body));
    if (misplaced) throw new ProblemError(422, misplaced.code, misplaced.message);
    const key = propertyId(body.subject, body.property);
    const data: DataOf<typeof VALUES_COMMAND> = { actor: caller.actor, draft: body, fingerprint };
    await this.publisher.publish(TOPICS.values, [
      { key, event: { id: requestId, source: SOURCE, type: VALUES_COMMAND.type, data } },
    ]);
    const commandId = commandIdOf(call);
    requireAccepted(await this.outcomes.of(commandId), commandId, fingerprint);
    return this.properties.viewOf(await this.existing(key));
  }

  @ApiRoute('listProperties')
  async list(@ValidatedRequest() { query }: ApiRequest<'listProperties'>): Promise<Page<PropertyView>> {
    const { items, next } = await this.properties.listBySubject(query.subject, query.version, query);
    return { items: await pLimit(4).map(items, (property) => this.properties.viewOf(property)), next };
  }

  @ApiRoute('getProperty')
  async get(@ValidatedRequest() { params }: ApiRequest<'getProperty'>): Promise<PropertyView> {
    return this.properties.viewOf(await this.existing(params.propertyId));
  }

  @ApiRoute('listValues')
  async values(@ValidatedRequest() { params, query }: ApiRequest<'listValues'>): Promise<Page<Value>> {
    const page = await this.properties.valuesOf((await this.existing(params.propertyId)).id, query);
    const { unit } = query;
    const inUnit = (value: Value): Value => {
      const converted =
        unit !== undefined && value.form === 'numeric' && convert(value.value, value.unit, unit);
      return converted && value.form === 'numeric' ? { ...value, value: converted.toNumber(), unit } : value;
    };
    return { ...page, items: page.items.map(inUnit) };
  }

  private async existing(id: string): Promise<Property> {
    return orNotFound(await this.properties.get(id), 'property');
  }
}
