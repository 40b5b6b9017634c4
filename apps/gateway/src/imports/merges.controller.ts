import { Controller } from '@nestjs/common';
import type { Page } from '#contracts';
import type { Difference } from '#domain';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { MergeService } from './merge.service.js';

@Controller()
export class MergesController {
  constructor(private readonly merges: MergeService) {}

  @ApiRoute('compareCycle')
  compareCycle(
    @ValidatedRequest() { params, body, caller }: ApiRequest<'compareCycle'>,
  ): Promise<Difference> {
    return this.merges.compareCycle(caller, params.cycleId, body);
  }

  @ApiRoute('getDifference')
  async compareImport(
    @ValidatedRequest() { params, caller }: ApiRequest<'getDifference'>,
  ): Promise<Page<Difference>> {
    return { items: await this.merges.compareImport(caller, params.importId), next: null };
  }

  @ApiRoute('mergeImport')
  async merge(@ValidatedRequest() request: ApiRequest<'mergeImport'>): Promise<Page<Difference>> {
    return { items: await this.merges.merge(request, request.params.importId), next: null };
  }
}
