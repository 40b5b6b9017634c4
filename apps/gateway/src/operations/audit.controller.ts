import { Controller } from '@nestjs/common';
import type { AuditPage } from '#contracts';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { AuditService } from './audit.service.js';

@Controller()
export class AuditController {
  constructor(private readonly auditService: AuditService) {}

  @ApiRoute('verifyAudit')
  verify(@ValidatedRequest() { query }: ApiRequest<'verifyAudit'>): Promise<AuditPage> {
    return this.auditService.page(query, query.cycle);
  }
}
