import { Controller, type StreamableFile } from '@nestjs/common';
import { AppConfig } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { bodyOf } from '../http/body.js';
import { download } from '../http/download.js';
import { orNotFound } from '../http/problem-error.js';
import { DocumentRepository } from './document.repository.js';

@Controller()
export class DocumentsController {
  constructor(
    private readonly documents: DocumentRepository,
    private readonly config: AppConfig,
  ) {}

  /** Stores a document, and returns a reference that fits a concession's `documents`. */
  @ApiRoute('uploadDocument')
  async upload(
    @ValidatedRequest() { request, query: { name } }: ApiRequest<'uploadDocument'>,
  ): Promise<{ id: string; name: string; sha256: string }> {
    const sha256 = await this.documents.add(
      bodyOf(request.raw, this.config.limits.documentBytes, 'LIMIT_DOCUMENT_BYTES'),
      name,
    );
    return { id: name, name, sha256 };
  }

  @ApiRoute('getDocument')
  async get(@ValidatedRequest() { params }: ApiRequest<'getDocument'>): Promise<StreamableFile> {
    const { name, source } = orNotFound(await this.documents.open(params.sha256), 'document');
    return download(source.read(0, source.size), name, 'application/octet-stream');
  }
}
