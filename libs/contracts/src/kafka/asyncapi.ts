import { z } from 'zod';
import { CYCLE_EVENT_FIELDS, CYCLE_EVENTS } from '../cycles/cycle.events.js';
import { SIGN_OFF_SUBMITTED } from '../cycles/cycle.messages.js';
import { HOLD_EVENTS } from '../holds/hold.events.js';
import { IMPORT_EVENTS } from '../imports/import.events.js';
import { DEAD_LETTER } from '../operations/dead-letter.messages.js';
import { PROPERTY_EVENT_FIELDS, PROPERTY_EVENTS } from '../properties/property.events.js';
import { READING_SUBMITTED } from '../properties/property.messages.js';
import { JsonSchemas } from '../shared/json-schemas.js';
import { TOPICS } from './topics.js';

interface DescribedMessage {
  readonly type: string;
  readonly data: z.ZodType;
}

function eventsOf(schemas: Record<string, z.ZodObject>, sharedFields: z.ZodRawShape): DescribedMessage[] {
  return Object.entries(schemas).map(([name, data]) => ({
    type: `countersign.${name}`,
    data: data.extend(sharedFields),
  }));
}

/** The public topics. `action` says whether Countersign sends or receives on the topic. */
const CHANNELS: {
  topic: string;
  action: 'receive' | 'send';
  description: string;
  messages: DescribedMessage[];
}[] = [
  {
    topic: TOPICS.signOffs,
    action: 'receive',
    description: 'Sign-offs from other systems. A repeat of a source and id has no second effect.',
    messages: [SIGN_OFF_SUBMITTED],
  },
  {
    topic: TOPICS.readings,
    action: 'receive',
    description: 'Values of properties.',
    messages: [READING_SUBMITTED],
  },
  {
    topic: TOPICS.events,
    action: 'send',
    description:
      'What has happened. Keyed by cycle, property or hold, and in order within it. At least once: a repeat has the same id.',
    messages: [
      ...eventsOf(CYCLE_EVENTS, CYCLE_EVENT_FIELDS),
      ...eventsOf(PROPERTY_EVENTS, PROPERTY_EVENT_FIELDS),
      ...eventsOf(HOLD_EVENTS, {}),
      ...eventsOf(IMPORT_EVENTS, {}),
    ],
  },
  {
    topic: TOPICS.deadLetters,
    action: 'send',
    description: 'What could not be understood, with the reason and where it came from.',
    messages: [DEAD_LETTER],
  },
];

export function asyncApiDocument(): object {
  const schemas = new JsonSchemas();
  const message = ({ type, data }: DescribedMessage, action: string): [string, object] => {
    const outgoingFields =
      action === 'send'
        ? {
            time: z.string(),
            subject: z.string().optional(),
            causationid: z.string().optional(),
            sequence: z.string().optional(),
          }
        : {};
    const envelope = z.object({
      specversion: z.literal('1.0'),
      id: z.string(),
      source: z.string(),
      type: z.literal(type),
      ...outgoingFields,
      data,
    });
    return [type, { name: type, payload: schemas.of(envelope, action === 'send' ? 'output' : 'input') }];
  };
  const channels = CHANNELS.map(({ topic, action, description, messages }): [string, object] => [
    topic,
    {
      address: `countersign.${topic}`,
      description,
      messages: Object.fromEntries(messages.map((one) => message(one, action))),
    },
  ]);
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'Countersign',
      version: '1',
      description:
        'CloudEvents 1.0 on Kafka: read in structured and in binary mode, written in structured mode.',
    },
    defaultContentType: 'application/cloudevents+json',
    channels: Object.fromEntries(channels),
    operations: Object.fromEntries(
      CHANNELS.map(({ topic, action }) => [
        `${action}-${topic}`,
        { action, channel: { $ref: `#/channels/${topic}` } },
      ]),
    ),
    components: { schemas: schemas.components },
  };
}
