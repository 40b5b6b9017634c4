import { Controller } from '@nestjs/common';
import type { Import, Page } from '#contracts';
import { ImportQueries, UploadQueries, type UploadDoc } from '#queries';
import { AppConfig } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { bodyOf } from '../http/body.js';
import { ImportAccess } from './import-access.js';
import { importView, isOpenTo } from './import-views.js';
import { UploadService } from './upload.service.js';

const LISTED_FINDINGS = 10;

@Controller()
export class ImportsController {
  constructor(
    private readonly uploadService: UploadService,
    private readonly access: ImportAccess,
    private readonly uploads: UploadQueries,
    private readonly imports: ImportQueries,
    private readonly config: AppConfig,
  ) {}

  @ApiRoute('createImport')
  async create(
    @ValidatedRequest() { request, reply, query, caller }: ApiRequest<'createImport'>,
  ): Promise<Import & { known: boolean }> {
    const { upload, known } = await this.uploadService.upload(
      bodyOf(request.raw, this.config.limits.fileBytes, 'LIMIT_FILE_BYTES'),
      query,
      caller,
    );
    reply.header('location', `/v1/imports/${upload._id}`);
    // A caller who has the file may see its findings, but not who else uploaded it or under which name.
    const visible = isOpenTo(caller, upload) ? upload : { ...upload, name: query.name, requester: '' };
    return { ...(known ? await this.viewOf(visible) : importView(upload, undefined)), known };
  }

  @ApiRoute('listImports')
  async list(@ValidatedRequest() { query, caller }: ApiRequest<'listImports'>): Promise<Page<Import>> {
    const { items, next } = await this.uploads.list(caller.isAdmin ? null : caller.id, query);
    const progress = await this.imports.getAll(
      items.map(({ _id }) => _id),
      LISTED_FINDINGS,
    );
    return { items: items.map((upload) => importView(upload, progress.get(upload._id))), next };
  }

  @ApiRoute('getImport')
  async get(@ValidatedRequest() { params, caller }: ApiRequest<'getImport'>): Promise<Import> {
    return this.viewOf(await this.access.read(caller, params.importId));
  }

  private async viewOf(upload: UploadDoc): Promise<Import> {
    return importView(upload, await this.imports.get(upload._id));
  }
}
