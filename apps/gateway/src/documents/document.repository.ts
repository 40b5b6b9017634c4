import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Source } from '#part21';
import { Database, type StoredDocument } from '../../../../libs/database/src/database.js';
import { unlessDuplicate } from '../../../../libs/database/src/errors.js';
import { FileStorage } from '../../../../libs/database/src/files/file-storage.js';

interface DocumentDoc extends StoredDocument {
  name: string;
  fileId: string;
  bytes: number;
}

/** Uploaded documents, by the SHA-256 of their bytes. They are part of what is signed, so they are kept for good. */
@Injectable()
export class DocumentRepository {
  private readonly documents: Model<DocumentDoc>;

  constructor(
    database: Database,
    private readonly fileStorage: FileStorage,
  ) {
    this.documents = database.model<DocumentDoc>('documents', {
      name: String,
      fileId: String,
      bytes: Number,
    });
  }

  async add(content: AsyncIterable<Buffer>, name: string): Promise<string> {
    const { fileId, sha256, bytes } = await this.fileStorage.store(content);
    if (!(await unlessDuplicate(this.documents.create({ _id: sha256, name, fileId, bytes }))))
      await this.fileStorage.remove(fileId);
    return sha256;
  }

  async open(sha256: string): Promise<{ name: string; source: Source } | null> {
    const document = await this.documents.findById(sha256).lean();
    return document && { name: document.name, source: this.fileStorage.source(document) };
  }
}
