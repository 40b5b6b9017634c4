// The package's `countersign/messages`.
import type { z } from 'zod';
import type { propertyRequest } from '../properties/property.schemas.js';
import type { submittedSignOff } from '../cycles/cycle.messages.js';

export type { CountersignEvent } from '../cycles/cycle.events.js';
export type { DeadLetter } from '../cycles/cycle.messages.js';

interface Submitted<Type extends string, Data> {
  readonly specversion: '1.0';
  /** With `source`, it names the message: a repeat takes effect once. */
  readonly id: string;
  readonly source: string;
  readonly type: Type;
  readonly data: Data;
}

export type SignOffSubmitted = Submitted<'countersign.sign-off.submitted', z.input<typeof submittedSignOff>>;
export type ReadingSubmitted = Submitted<'countersign.reading.submitted', z.input<typeof propertyRequest>>;
