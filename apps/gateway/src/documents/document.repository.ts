import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import { defineModel, FileStorage, unlessDuplicate, type StoredDocument } from '#database';
import type { Source } from '#part21';

interface DocumentDoc extends StoredDocument {
  name: string;
  fileId: string;
  bytes: number;
}

export const DOCUMENTS = defineModel<DocumentDoc>('documents', {
  name: String,
  fileId: String,
  bytes: Number,
});

/** Uploaded documents, by the SHA-256 of their bytes. They are part of what is signed, so they are kept for good. */
@Injectable()
export class DocumentRepository {
  constructor(
    @InjectModel(DOCUMENTS.name) private readonly documents: Model<DocumentDoc>,
    private readonly fileStorage: FileStorage,
  ) {}

  async add(content: AsyncIterable<Buffer>, name: string): Promise<string> {
    const { fileId, sha256, bytes } = await this.fileStorage.store(content);
    if (!(await unlessDuplicate(this.documents.create({ _id: sha256, name, fileId, bytes }))))
      await this.fileStorage.remove(fileId);
    return sha256;
  }

  async usesFile(fileId: string): Promise<boolean> {
    return (await this.documents.exists({ fileId })) !== null;
  }

  async open(sha256: string): Promise<{ name: string; source: Source } | null> {
    const document = await this.documents.findById(sha256).lean();
    return document && { name: document.name, source: this.fileStorage.source(document) };
  }
}
