import { Controller } from '@nestjs/common';
import pLimit from 'p-limit';
import type { Page } from '#contracts';
import { convert, type Property, type PropertyView, type Value } from '#domain';
import { PropertyQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { orNotFound } from '../http/problem-error.js';
import { ValuesCommandsService } from './values-commands.service.js';

@Controller()
export class PropertiesController {
  constructor(
    private readonly properties: PropertyQueries,
    private readonly commands: ValuesCommandsService,
  ) {}

  @ApiRoute('addValues')
  add(@ValidatedRequest() request: ApiRequest<'addValues'>): Promise<PropertyView> {
    return this.commands.submit(request, request.body);
  }

  @ApiRoute('listProperties')
  async list(@ValidatedRequest() { query }: ApiRequest<'listProperties'>): Promise<Page<PropertyView>> {
    const { items, next } = await this.properties.listBySubject(query.subject, query.version, query);
    return { items: await pLimit(4).map(items, (property) => this.properties.viewOf(property)), next };
  }

  @ApiRoute('getProperty')
  async get(@ValidatedRequest() { params }: ApiRequest<'getProperty'>): Promise<PropertyView> {
    return this.properties.viewOf(await this.getOrNotFound(params.propertyId));
  }

  @ApiRoute('listValues')
  async values(@ValidatedRequest() { params, query }: ApiRequest<'listValues'>): Promise<Page<Value>> {
    const page = await this.properties.valuesOf((await this.getOrNotFound(params.propertyId)).id, query);
    const { unit } = query;
    const inUnit = (value: Value): Value => {
      const converted =
        unit !== undefined && value.form === 'numeric' && convert(value.value, value.unit, unit);
      return converted && value.form === 'numeric' ? { ...value, value: converted.toNumber(), unit } : value;
    };
    return { ...page, items: page.items.map(inUnit) };
  }

  private async getOrNotFound(id: string): Promise<Property> {
    return orNotFound(await this.properties.get(id), 'property');
  }
}
