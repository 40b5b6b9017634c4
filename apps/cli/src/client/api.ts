import { randomUUID } from 'node:crypto';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, ProblemDetails } from '#contracts';
import { errorCode, CliError } from '../cli-error.js';

const MAX_ATTEMPTS = 5;

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;
type BodyStream = () => Iterable<Buffer> | AsyncIterable<Buffer>;

/** An error response from the API. */
export class ApiError extends CliError {
  constructor(
    readonly status: number,
    readonly code: string,
    readonly detail: string,
  ) {
    super(`${detail} [${code}]`);
  }
}

class UnreachableError extends CliError {}

/** A template tag that URL-encodes each value as one path segment. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

/** A client of the HTTP API. Each write has an idempotency key, so it can be sent again if the connection drops. */
export class ApiClient {
  constructor(
    readonly url: string,
    private readonly token: string,
  ) {}

  async get<Result>(route: string, query: Query = {}): Promise<Result> {
    return this.parseResponse(await this.request('GET', route, query));
  }

  async *iterate<Item>(route: string, query: Query = {}): AsyncGenerator<Item> {
    for (let cursor: string | null | undefined; cursor !== null;) {
      const page: Page<Item> = await this.get(route, { ...query, limit: 1000, cursor });
      yield* page.items;
      cursor = page.next;
    }
  }

  async list<Item>(route: string, query: Query = {}): Promise<Item[]> {
    const items: Item[] = [];
    for await (const item of this.iterate<Item>(route, query)) items.push(item);
    return items;
  }

  /** Sends a JSON request. After a 202, polls the `Location` until the outcome is known. */
  async send<Result>(
    method: string,
    route: string,
    body: object = {},
    key: string = randomUUID(),
  ): Promise<Result> {
    const bytes = Buffer.from(JSON.stringify(body));
    const headers = {
      'content-type': 'application/json',
      'content-length': String(bytes.length),
      'idempotency-key': key,
    };
    let response = await this.request(method, route, {}, headers, () => [bytes]);
    for (let location; response.statusCode === 202 && (location = response.headers.location);) {
      response.resume();
      await sleep(250);
      response = await this.request('GET', location, {});
    }
    return this.parseResponse(response);
  }

  async upload<Result>(route: string, query: Query, body: BodyStream, bytes?: number): Promise<Result> {
    const headers = {
      'content-type': 'application/octet-stream',
      ...(bytes !== undefined && { 'content-length': String(bytes) }),
    };
    return this.parseResponse(await this.request('POST', route, query, headers, body));
  }

  /** Returns the body as a stream, for a response that is not JSON. */
  async stream(route: string, query: Query): Promise<IncomingMessage> {
    const response = await this.request('GET', route, query);
    return response.statusCode === 200 ? response : this.parseResponse(response);
  }

  private async parseResponse<Result>(response: IncomingMessage): Promise<Result> {
    const status = response.statusCode ?? 0;
    if (!response.headers['content-type']?.includes('json')) {
      throw new CliError(
        `${this.url} answered ${status}, and not as Countersign would: check COUNTERSIGN_URL.`,
      );
    }
    const parsed: unknown = JSON.parse(await text(response));
    if (status < 300) return parsed as Result;
    const { code, detail } = parsed as ProblemDetails;
    throw new ApiError(status, code, detail);
  }

  private async request(
    method: string,
    route: string,
    query: Query,
    headers: Record<string, string> = {},
    body?: BodyStream,
  ): Promise<IncomingMessage> {
    const url = new URL(this.url + route);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value));
    for (let attempt = 1; ; attempt++) {
      try {
        const response = await sendOnce(
          url,
          { method, headers: { ...headers, authorization: `Bearer ${this.token}` } },
          body,
        );
        const busy = response.statusCode === 429 || response.statusCode === 503;
        if (!busy || attempt === MAX_ATTEMPTS * 4) return response;
        response.resume();
        await sleep(1000 * Math.min(60, Number(response.headers['retry-after']) || 1));
      } catch (error) {
        if (!(error instanceof UnreachableError) || attempt >= MAX_ATTEMPTS) throw error;
        await sleep(50 * 2 ** attempt);
      }
    }
  }
}

/** Sends one request, with no retry. An error response can arrive before the body has been fully sent. */
function sendOnce(
  url: URL,
  options: http.RequestOptions,
  body: BodyStream = () => [],
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? https : http).request(url, options, resolve);
    request.on('response', (response) => {
      response.on('end', () => request.writableEnded || request.destroy());
    });
    request.on('error', (error) => {
      reject(
        new UnreachableError(
          `${url.origin} cannot be reached (${errorCode(error) ?? error.message}): start Countersign, or check COUNTERSIGN_URL.`,
        ),
      );
    });
    async function* chunks(): AsyncGenerator<Buffer> {
      try {
        yield* body();
      } catch (error) {
        if (error instanceof Error) reject(error);
        throw error;
      }
    }
    pipeline(chunks, request).catch(() => undefined);
  });
}
