import { Injectable } from '@nestjs/common';
import { ImportQueries, UploadQueries, type UploadDoc } from '#queries';
import { orNotFound, ProblemError } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { importView, isOpenTo } from './import-views.js';

@Injectable()
export class ImportAccess {
  constructor(
    private readonly uploads: UploadQueries,
    private readonly imports: ImportQueries,
  ) {}

  async read(caller: Caller, id: string): Promise<UploadDoc> {
    const upload = await this.uploads.get(id);
    return orNotFound(upload && isOpenTo(caller, upload) ? upload : null, 'import');
  }

  /** Like `read`, but throws a 409 unless the import is done. */
  async readDone(caller: Caller, id: string): Promise<UploadDoc> {
    const upload = await this.read(caller, id);
    const { state } = importView(upload, await this.imports.get(id, 1));
    if (state !== 'done')
      throw new ProblemError(409, 'import_not_done', `the import is not done: its state is '${state}'`);
    return upload;
  }
}
