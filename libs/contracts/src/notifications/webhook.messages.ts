import { z } from 'zod';
import { messageType } from '../kafka/message-type.js';

export const REDELIVERY = messageType(
  'internal.redelivery',
  z.object({ webhookId: z.string(), deliveryId: z.string() }),
);
