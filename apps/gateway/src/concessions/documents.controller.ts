import { Controller, type StreamableFile } from '@nestjs/common';
import { Settings } from '#runtime';
import { DocumentStore } from '#storage';
import { bodyOf } from '../http/body.js';
import { Checked, Serves, type Call } from '../http/call.js';
import { download } from '../http/download.js';
import { found } from '../http/problem.js';

@Controller()
export class DocumentsController {
  constructor(
    private readonly documents: DocumentStore,
    private readonly settings: Settings,
  ) {}

  /** Answers in the shape that a concession's `documents` take. */
  @Serves('uploadDocument')
  async upload(
    @Checked() { request, query: { name } }: Call<'uploadDocument'>,
  ): Promise<{ id: string; name: string; sha256: string }> {
    const sha256 = await this.documents.add(
      bodyOf(request.raw, this.settings.limits.documentBytes, 'LIMIT_DOCUMENT_BYTES'),
      name,
    );
    return { id: name, name, sha256 };
  }

  @Serves('getDocument')
  async get(@Checked() { params }: Call<'getDocument'>): Promise<StreamableFile> {
    const { name, source } = found(await this.documents.open(params.sha256), 'document');
    return download(source.read(0, source.size), name, 'application/octet-stream');
  }
}
