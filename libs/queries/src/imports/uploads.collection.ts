import { Injectable } from '@nestjs/common';
import type { Model, mongo } from 'mongoose';
import type { Page, PageQuery } from '#contracts';



export interface Upload {
  name: string;
  bytes: number;
  fileId: string;
  encoding?: string;
  restricted: boolean;
  requester: string;
  requesterName: string;
}

/** A file that was sent for import. Its id is the SHA-256 of its bytes. */
export interface UploadDoc extends StoredDocument, Upload {
  /** Goes up when a file that failed is sent again. */
  attempt: number;
  createdAt: Date;
  rank: string;
  /** Set until ingestion has been told. */
  unannouncedSince?: Date;
}

export function uploadModel(database: Database): Model<UploadDoc> {
  return database.model<UploadDoc>('uploads', {
    name: String,
    bytes: Number,
    fileId: String,
    encoding: String,
    restricted: Boolean,
    requester: String,
    requesterName: String,
    attempt: Number,
    createdAt: Date,
    rank: String,
    unannouncedSince: Date,
  });
}
