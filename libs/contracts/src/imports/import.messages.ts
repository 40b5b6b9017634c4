import { z } from 'zod';
import { messageType } from '../kafka/message-type.js';

export const FILE_UPLOADED = messageType('internal.file-uploaded', z.object({ importId: z.string() }));
