// The entry point `countersign/messages`. `exports` in package.json names this file's path.
import type { z } from 'zod';
import type { propertyRequest } from '../properties/property.schemas.js';
import type { submittedSignOff } from '../cycles/cycle.messages.js';

export type { CountersignEvent } from './countersign-event.js';
export type { DeadLetter } from '../operations/dead-letter.messages.js';

interface Submitted<Type extends string, Data> {
  readonly specversion: '1.0';
  /** `id` and `source` together identify the message. A duplicate has no second effect. */
  readonly id: string;
  readonly source: string;
  readonly type: Type;
  readonly data: Data;
}

export type SignOffSubmitted = Submitted<'countersign.sign-off.submitted', z.input<typeof submittedSignOff>>;
export type ReadingSubmitted = Submitted<'countersign.reading.submitted', z.input<typeof propertyRequest>>;
