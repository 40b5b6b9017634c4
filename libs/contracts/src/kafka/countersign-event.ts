import { z } from 'zod';
import type { CycleEventData, HoldEventData, Item, PropertyEventData } from '#domain';
import type { IMPORT_EVENTS } from '../imports/import.events.js';

type EventsOf<Data, SharedFields> = {
  [Type in keyof Data & string]: {
    readonly type: `countersign.${Type}`;
    readonly data: Data[Type] & SharedFields;
  };
}[keyof Data & string];

/** An event on the topic `countersign.events`, discriminated by `type`. */
export type CountersignEvent = { readonly id: string; readonly time: string } & (
  | {
      readonly type: 'countersign.import.failed';
      readonly data: z.infer<(typeof IMPORT_EVENTS)['import.failed']>;
    }
  | EventsOf<CycleEventData, { cycleId: string; version: number }>
  | EventsOf<HoldEventData, object>
  | EventsOf<PropertyEventData, { propertyId: string; subject: Item; property: string; version: number }>
);
