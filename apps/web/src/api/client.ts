import type { z } from 'zod';
import type { ParamsOf, ProblemDetails, RouteName, ROUTES } from '#contracts';

declare const ROUTE_ADDRESSES: Record<RouteName, { method: string; path: string }>;

type RouteOf<Name extends RouteName> = (typeof ROUTES)[Name];
export type ResponseOf<Name extends RouteName> =
  RouteOf<Name> extends { response: infer Schema extends z.ZodType } ? z.output<Schema> : undefined;
export type RequestBodyOf<Name extends RouteName> =
  RouteOf<Name> extends { body: infer Schema extends z.ZodType } ? z.input<Schema> : never;

export interface ApiRequest<Name extends RouteName> {
  readonly params?: ParamsOf<RouteOf<Name>>;
  readonly query?: Readonly<Record<string, string | number | boolean | null | undefined>>;
  readonly body?: RequestBodyOf<Name>;
}

export type Cycle = ResponseOf<'getCycle'>;
export type Approval = Cycle['approvals'][number];

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

const UNREACHABLE_MESSAGE = 'Countersign cannot be reached. Check your connection, and try again';
const PENDING_MESSAGE =
  'this was handed in, but there is no answer yet. Look again in a moment: it may still be refused';
const READ_TIMEOUT_MS = 15_000;
let csrfToken = '';

export function rememberCsrfToken(token: string | null): void {
  csrfToken = token ?? '';
}

export function urlOf<Name extends RouteName>(
  name: Name,
  { params, query = {} }: ApiRequest<Name> = {},
): string {
  const values: Partial<Record<string, string>> = params ?? {};
  const path = ROUTE_ADDRESSES[name].path.replace(/\{(\w+)\}/g, (_, key: string) =>
    encodeURIComponent(values[key] ?? ''),
  );
  const given = Object.entries(query).flatMap(([key, value]) =>
    (value ?? '') === '' ? [] : [[key, String(value)]],
  );
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

function parseResponse<Name extends RouteName>(status: number, text: string): ResponseOf<Name> {
  const body: unknown = text.startsWith('{') ? JSON.parse(text) : undefined;
  // A proxy's sign-in page also has status 200, and must not be taken for a recorded signature.
  const isFromApi = body !== undefined || text === '';
  if (isFromApi && status >= 200 && status < 300) return body as ResponseOf<Name>;
  const problem = body as ProblemDetails | undefined;
  throw new ApiError(status, problem?.code ?? 'unavailable', problem?.detail ?? UNREACHABLE_MESSAGE);
}

function throwUnreachable(): never {
  throw new ApiError(0, 'unavailable', UNREACHABLE_MESSAGE);
}

/** Calls a route, and resolves only once the request has taken effect. A 202 (still pending) is thrown as an error. */
export async function callApi<Name extends RouteName>(
  name: Name,
  request: ApiRequest<Name> = {},
): Promise<ResponseOf<Name>> {
  const response = await fetch(urlOf(name, request), {
    method: ROUTE_ADDRESSES[name].method,
    headers: { 'x-csrf-token': csrfToken, ...(request.body && { 'content-type': 'application/json' }) },
    body: request.body && JSON.stringify(request.body),
    signal: ROUTE_ADDRESSES[name].method === 'GET' ? AbortSignal.timeout(READ_TIMEOUT_MS) : undefined,
  }).catch(throwUnreachable);
  if (response.status === 202) throw new ApiError(202, 'undecided', PENDING_MESSAGE);
  return parseResponse<Name>(response.status, await response.text().catch(throwUnreachable));
}

/** Uploads a file with XMLHttpRequest, since `fetch` cannot report an upload's progress. */
export async function upload<Name extends RouteName>(
  name: Name,
  request: ApiRequest<Name>,
  file: File,
  onProgress: (bytes: number) => void,
): Promise<ResponseOf<Name>> {
  const xhr = new XMLHttpRequest();
  xhr.open('POST', urlOf(name, request));
  xhr.setRequestHeader('x-csrf-token', csrfToken);
  xhr.upload.onprogress = ({ loaded }) => onProgress(loaded);
  await new Promise((resolve) => {
    xhr.onloadend = resolve;
    xhr.send(file);
  });
  return parseResponse<Name>(xhr.status, xhr.responseText);
}
