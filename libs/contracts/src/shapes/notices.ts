import { z } from 'zod';

export const NOTICE_KINDS = ['your_turn'] as const;

export const noticeResponse = z
  .object({
    id: z.string(),
    sequence: z.int().describe("Counts one user's notices from 1"),
    kind: z.enum(NOTICE_KINDS),
    at: z.string(),
    cycleId: z.string().optional(),
    approvalId: z.string().optional(),
  })
  .meta({ id: 'Notice' });

export type Notice = z.infer<typeof noticeResponse>;
export type NoticeKind = Notice['kind'];
