import { Controller } from '@nestjs/common';
import { NO_COUNTS, type Batch, type BatchFile, type Page, type PageQuery } from '#contracts';
import { pagesOf } from '#database';
import { timeAt } from '#domain';
import { ImportQueries } from '#queries';
import { AppConfig, derivedId } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { bodyOf } from '../http/body.js';
import { orNotFound } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { BatchUploadService, type AddedFiles } from './batch-upload.service.js';
import { BatchRepository, type BatchDoc } from './batch.repository.js';
import { batchFileView } from './import-views.js';

@Controller()
export class BatchesController {
  constructor(
    private readonly batches: BatchRepository,
    private readonly imports: ImportQueries,
    private readonly batchUploadService: BatchUploadService,
    private readonly config: AppConfig,
  ) {}

  @ApiRoute('createBatch')
  async create(@ValidatedRequest() { body, caller, requestId }: ApiRequest<'createBatch'>): Promise<Batch> {
    const id = derivedId('batch', requestId);
    await this.batches.create(id, body.name, caller.id);
    return this.progressOf(await this.getOwnBatch(id, caller));
  }

  @ApiRoute('addToBatch')
  async add(
    @ValidatedRequest() { params, query, caller, request }: ApiRequest<'addToBatch'>,
  ): Promise<AddedFiles> {
    const batch = await this.getOwnBatch(params.batchId, caller);
    return this.batchUploadService.add(
      batch,
      bodyOf(request.raw, this.config.limits.fileBytes, 'LIMIT_FILE_BYTES'),
      query,
      caller,
    );
  }

  @ApiRoute('offerToBatch')
  async offer(
    @ValidatedRequest() { params, body, caller }: ApiRequest<'offerToBatch'>,
  ): Promise<{ missing: string[] }> {
    return {
      missing: await this.batchUploadService.addKnown(
        await this.getOwnBatch(params.batchId, caller),
        body.files,
        caller,
      ),
    };
  }

  @ApiRoute('getBatch')
  async get(@ValidatedRequest() { params, caller }: ApiRequest<'getBatch'>): Promise<Batch> {
    return this.progressOf(await this.getOwnBatch(params.batchId, caller));
  }

  @ApiRoute('listBatchFiles')
  async files(
    @ValidatedRequest() { params, query, caller }: ApiRequest<'listBatchFiles'>,
  ): Promise<Page<BatchFile>> {
    return this.filesOf(await this.getOwnBatch(params.batchId, caller), query);
  }

  private async getOwnBatch(id: string, caller: Caller): Promise<BatchDoc> {
    const batch = await this.batches.get(id);
    return orNotFound(caller.isAdmin || batch?.requester === caller.id ? batch : null, 'batch');
  }

  private async filesOf(batch: BatchDoc, query: PageQuery): Promise<Page<BatchFile>> {
    const { items, next } = await this.batches.page(batch._id, query);
    const progress = await this.imports.getAll(
      items.flatMap(({ importId }) => importId ?? []),
      1,
    );
    return { items: items.map((member) => batchFileView(member, progress.get(member.importId ?? ''))), next };
  }

  private async progressOf(batch: BatchDoc): Promise<Batch> {
    const files = { total: 0, queued: 0, reading: 0, done: 0, failed: 0 };
    const counts = { ...NO_COUNTS };
    for await (const page of pagesOf((query) => this.filesOf(batch, query))) {
      for (const file of page) {
        files.total++;
        files[file.state]++;
        if (file.state !== 'done' || file.known) continue;
        for (const what of ['cycles', 'approvals', 'properties', 'returned'] as const)
          counts[what] += file.counts[what];
      }
    }
    const { _id: id, name, requester, createdAt } = batch;
    return {
      id,
      name,
      requester,
      createdAt: timeAt(createdAt.getTime()),
      state: files.queued + files.reading > 0 ? 'working' : 'done',
      files,
      counts,
    };
  }
}
