import { isUtf8 } from 'node:buffer';

export const STRUCTURED = 'application/cloudevents+json; charset=utf-8';
const MAX_ID_LENGTH = 1000;
const SHORTENED_LENGTH = 1000;
const SHORTENED_ITEMS = 20;
const REGISTRY_FRAME_BYTES = 5;

export interface CloudEvent {
  readonly id: string;
  readonly source: string;
  readonly type: string;
  readonly subject?: string;
  readonly time?: string;
  /** The `id` of the message that led to this one. */
  readonly causationid?: string;
  /** Sorts, as text, in the order of its subject's history. */
  readonly sequence?: string;
  /** The id of the claim check that holds the data of a large internal message, in place of `data`. */
  readonly dataref?: string;
  readonly data?: unknown;
}

/** A message that can never be understood, however often it is tried. */
export class InvalidMessageError extends Error {}

export type MessageHeaders = Readonly<Record<string, string>>;

export function encodeEvent(event: CloudEvent): string {
  return `{"specversion":"1.0","datacontenttype":"application/json",${JSON.stringify(event).slice(1)}`;
}

/**
 * Truncates the strings and arrays of an event that is too large for the broker. Otherwise it would block all
 * later events.
 */
export function shortened(event: CloudEvent): CloudEvent {
  const cut = (_: string, value: unknown): unknown => {
    if (typeof value === 'string') return value.slice(0, SHORTENED_LENGTH).toWellFormed();
    return Array.isArray(value) ? value.slice(0, SHORTENED_ITEMS) : value;
  };
  const data = JSON.parse(JSON.stringify(event.data, cut)) as object;
  return { ...event, data: { ...data, shortened: true } };
}

/**
 * Decodes a CloudEvent in structured or binary mode. Publishers often set no content type, so `ce_` headers mark
 * binary mode.
 */
export function decodeEvent(value: Buffer | null, headers: MessageHeaders): CloudEvent {
  const binary =
    !headers['content-type']?.toLowerCase().startsWith('application/cloudevents') &&
    Object.keys(headers).some((name) => name.startsWith('ce_'));
  const body = parseJson(withoutRegistryFrame(value));
  if (typeof body !== 'object' || body === null || Array.isArray(body))
    throw new InvalidMessageError('the value is not a JSON object');
  const field = (name: string): unknown => (binary ? headers[`ce_${name}`] : Reflect.get(body, name));
  const optional = (name: string): string | undefined => {
    const text = field(name);
    return typeof text === 'string' ? text : undefined;
  };
  const required = (name: string): string => {
    const text = optional(name);
    if (text && text.length <= MAX_ID_LENGTH && text.isWellFormed()) return text;
    throw new InvalidMessageError(
      `it is no CloudEvent: '${name}' must be text of 1 to ${MAX_ID_LENGTH} characters`,
    );
  };
  if (required('specversion') !== '1.0') throw new InvalidMessageError("'specversion' must be 1.0");
  const base64 = binary ? undefined : optional('data_base64');
  return {
    id: required('id'),
    source: required('source'),
    type: required('type'),
    subject: optional('subject'),
    time: optional('time'),
    causationid: optional('causationid'),
    sequence: optional('sequence'),
    dataref: optional('dataref'),
    data: binary ? body : base64 === undefined ? field('data') : parseJson(Buffer.from(base64, 'base64')),
  };
}

/**
 * Strips a Schema Registry's frame: a zero byte and a schema id of four bytes. The registry is not asked, since
 * each message is validated against our own schema.
 */
function withoutRegistryFrame(value: Buffer | null): Buffer | null {
  if (value?.[0] !== 0 || value.length <= REGISTRY_FRAME_BYTES) return value;
  const payload = value.subarray(REGISTRY_FRAME_BYTES);
  if (payload.toString('utf8', 0, 1024).trimStart().startsWith('{')) return payload;
  throw new InvalidMessageError(
    `the value has a Schema Registry's frame (schema ${value.readUInt32BE(1)}) but no JSON object in it: Avro and Protobuf are not read`,
  );
}

function parseJson(bytes: Buffer | null): unknown {
  if (!bytes?.length) throw new InvalidMessageError('the message is empty');
  if (!isUtf8(bytes)) throw new InvalidMessageError('the value is not UTF-8');
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return JSON.parse(bytes.toString('utf8', hasBom ? 3 : 0));
  } catch (error) {
    throw new InvalidMessageError(`the value is not JSON: ${error instanceof Error ? error.message : ''}`);
  }
}
