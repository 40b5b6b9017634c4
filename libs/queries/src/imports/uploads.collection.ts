import { defineModel, type StoredDocument } from '#database';

export interface Upload {
  name: string;
  bytes: number;
  fileId: string;
  encoding?: string;
  restricted: boolean;
  requester: string;
  requesterName: string;
  /** True if the requester had the role `quality`. */
  byQuality?: boolean;
}

/** A file that was sent for import. Its id is the SHA-256 of its bytes. */
export interface UploadDoc extends StoredDocument, Upload {
  /** Goes up when a file that failed is sent again. */
  attempt: number;
  createdAt: Date;
  rank: string;
  /** Set until the message for the ingestion service has been published. */
  unannouncedSince?: Date;
}

export const UPLOADS = defineModel<UploadDoc>('uploads', {
  name: String,
  bytes: Number,
  fileId: String,
  encoding: String,
  restricted: Boolean,
  requester: String,
  requesterName: String,
  byQuality: Boolean,
  attempt: Number,
  createdAt: Date,
  rank: String,
  unannouncedSince: Date,
});
