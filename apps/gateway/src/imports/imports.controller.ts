import { Controller } from '@nestjs/common';
import type { Import, Page } from '#contracts';
import { Settings } from '#runtime';
import { ImportQueries, UploadQueries, type UploadDoc } from '#storage';
import { bodyOf } from '../http/body.js';
import { Checked, Serves, type Call } from '../http/call.js';
import { ImportAccess } from './import-access.js';
import { importView, isOpenTo } from './import-views.js';
import { Intake } from './intake.js';

const LISTED_FINDINGS = 10;

@Controller()
export class ImportsController {
  constructor(
    private readonly intake: Intake,
    private readonly access: ImportAccess,
    private readonly uploads: UploadQueries,
    private readonly imports: ImportQueries,
    private readonly settings: Settings,
  ) {}

  @Serves('createImport')
  async create(
    @Checked() { request, reply, query, caller }: Call<'createImport'>,
  ): Promise<Import & { known: boolean }> {
    const { upload, known } = await this.intake.take(
      bodyOf(request.raw, this.settings.limits.fileBytes, 'LIMIT_FILE_BYTES'),
      query,
      caller,
    );
    reply.header('location', `/v1/imports/${upload._id}`);
    // Whoever has the bytes may know what is in them, but not who else sent them.
    const shown = isOpenTo(caller, upload) ? upload : { ...upload, name: query.name, requester: '' };
    return { ...(known ? await this.viewOf(shown) : importView(upload, undefined)), known };
  }

  @Serves('listImports')
  async list(@Checked() { query, caller }: Call<'listImports'>): Promise<Page<Import>> {
    const { items, next } = await this.uploads.list(caller.isAdmin ? null : caller.id, query);
    const progress = await this.imports.getAll(
      items.map(({ _id }) => _id),
      LISTED_FINDINGS,
    );
    return { items: items.map((upload) => importView(upload, progress.get(upload._id))), next };
  }

  @Serves('getImport')
  async get(@Checked() { params, caller }: Call<'getImport'>): Promise<Import> {
    return this.viewOf(await this.access.read(caller, params.importId));
  }

  private async viewOf(upload: UploadDoc): Promise<Import> {
    return importView(upload, await this.imports.get(upload._id));
  }
}
