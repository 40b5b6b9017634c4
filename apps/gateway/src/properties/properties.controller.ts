import { Controller } from '@nestjs/common';
import pLimit from 'p-limit';
import { TOPICS, VALUES_COMMAND, type DataOf, type Page } from '#contracts';
import { convert, propertyId, usesInProperty, type Property, type PropertyView, type Value } from '#domain';
import { Publisher } from '#messaging';
import { Settings } from '#runtime';
import { ClassQueries, PropertyQueries, type AddedValues } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { Outcomes } from '../http/outcomes.js';
import { found, Problem } from '../http/problem.js';
import { accepted, commandIdOf, SOURCE } from '../http/submit.js';

@Controller()
export class PropertiesController {
  private readonly outcomes: Outcomes<AddedValues>;

  constructor(
    private readonly properties: PropertyQueries,
    private readonly classes: ClassQueries,
    private readonly publisher: Publisher,
    settings: Settings,
  ) {
    this.outcomes = new Outcomes(properties.history, settings.env.OUTCOME_WAIT_MS);
  }

  @Serves('addValues')
  async add(@Checked() call: Call<'addValues'>): Promise<PropertyView> {
    const { body, caller, requestId, fingerprint } = call;
    const misplaced = await this.classes.firstMisplaced(usesInProperty(body));
    if (misplaced) throw new Problem(422, misplaced.code, misplaced.message);
    const key = propertyId(body.subject, body.property);
    const data: DataOf<typeof VALUES_COMMAND> = { actor: caller.actor, draft: body, fingerprint };
    await this.publisher.publish(TOPICS.values, [
      { key, event: { id: requestId, source: SOURCE, type: VALUES_COMMAND.type, data } },
    ]);
    const commandId = commandIdOf(call);
    accepted(await this.outcomes.of(commandId), commandId, fingerprint);
    return this.properties.viewOf(await this.existing(key));
  }

  @Serves('listProperties')
  async list(@Checked() { query }: Call<'listProperties'>): Promise<Page<PropertyView>> {
    const { items, next } = await this.properties.ofSubject(query.subject, query.version, query);
    return { items: await pLimit(4).map(items, (property) => this.properties.viewOf(property)), next };
  }

  @Serves('getProperty')
  async get(@Checked() { params }: Call<'getProperty'>): Promise<PropertyView> {
    return this.properties.viewOf(await this.existing(params.propertyId));
  }

  @Serves('listValues')
  async values(@Checked() { params, query }: Call<'listValues'>): Promise<Page<Value>> {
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
    return found(await this.properties.get(id), 'property');
  }
}
