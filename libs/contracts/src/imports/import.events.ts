import { z } from 'zod';

export const IMPORT_EVENTS = {
  'import.failed': z.object({
    importId: z.string(),
    name: z.string(),
    requester: z.string(),
    code: z.string(),
    message: z.string(),
  }),
};
