import { Controller } from '@nestjs/common';
import type { CoverageResult, ItemRef, ShippingAnswer } from '#domain';
import { ShippingService } from '#queries';
import { CycleAccess } from '../cycles/cycle-access.js';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';

const itemOf = ({ id, version }: ApiRequest<'getItemStatus'>['query']): ItemRef => ({
  id,
  version: version ?? null,
});

@Controller()
export class ItemsController {
  constructor(
    private readonly shipping: ShippingService,
    private readonly access: CycleAccess,
  ) {}

  @ApiRoute('getItemStatus')
  async status(@ValidatedRequest() { query, caller }: ApiRequest<'getItemStatus'>): Promise<ShippingAnswer> {
    const answer = await this.shipping.statusOf(itemOf(query), query);
    const [reasons = [], restsOn = [], warnings = []] = await this.access.maskReasons(
      caller,
      answer.reasons,
      answer.restsOn,
      answer.warnings,
    );
    return { ...answer, reasons, restsOn, warnings };
  }

  @ApiRoute('getCoverage')
  async coverage(@ValidatedRequest() { query, caller }: ApiRequest<'getCoverage'>): Promise<CoverageResult> {
    const { coverage, reasons } = await this.shipping.coverageOf(itemOf(query), query);
    const [masked = []] = await this.access.maskReasons(caller, reasons);
    return { coverage, reasons: masked };
  }
}
