import type { z } from 'zod';
import type { ParamsOf, ProblemDetails, RouteName, ROUTES } from '#contracts';

declare const ROUTE_ADDRESSES: Record<RouteName, { method: string; path: string }>;

type RouteOf<Name extends RouteName> = (typeof ROUTES)[Name];
export type Answer<Name extends RouteName> =
  RouteOf<Name> extends { response: infer Shape extends z.ZodType } ? z.output<Shape> : undefined;
export type Body<Name extends RouteName> =
  RouteOf<Name> extends { body: infer Shape extends z.ZodType } ? z.input<Shape> : never;

export interface Request<Name extends RouteName> {
  readonly params?: ParamsOf<RouteOf<Name>>;
  readonly query?: Readonly<Record<string, string | number | boolean | null | undefined>>;
  readonly body?: Body<Name>;
}

export type Cycle = Answer<'getCycle'>;
export type Approval = Cycle['approvals'][number];

export class Refused extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

const UNREACHABLE = 'Countersign cannot be reached. Check your connection, and try again';
const UNDECIDED =
  'this was handed in, but there is no answer yet. Look again in a moment: it may still be refused';
const READ_MS = 15_000;
let csrfToken = '';

export function rememberCsrfToken(token: string | null): void {
  csrfToken = token ?? '';
}

export function addressOf<Name extends RouteName>(
  name: Name,
  { params, query = {} }: Request<Name> = {},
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

function answerOf<Name extends RouteName>(status: number, text: string): Answer<Name> {
  const body: unknown = text.startsWith('{') ? JSON.parse(text) : undefined;
  // A proxy's sign-in page also comes with 200, and must not pass for a recorded signature.
  const ours = body !== undefined || text === '';
  if (ours && status >= 200 && status < 300) return body as Answer<Name>;
  const problem = body as ProblemDetails | undefined;
  throw new Refused(status, problem?.code ?? 'unavailable', problem?.detail ?? UNREACHABLE);
}

function unreachable(): never {
  throw new Refused(0, 'unavailable', UNREACHABLE);
}

/** Resolves only once the request has taken effect. */
export async function call<Name extends RouteName>(
  name: Name,
  request: Request<Name> = {},
): Promise<Answer<Name>> {
  const response = await fetch(addressOf(name, request), {
    method: ROUTE_ADDRESSES[name].method,
    headers: { 'x-csrf-token': csrfToken, ...(request.body && { 'content-type': 'application/json' }) },
    body: request.body && JSON.stringify(request.body),
    signal: ROUTE_ADDRESSES[name].method === 'GET' ? AbortSignal.timeout(READ_MS) : undefined,
  }).catch(unreachable);
  if (response.status === 202) throw new Refused(202, 'undecided', UNDECIDED);
  return answerOf<Name>(response.status, await response.text().catch(unreachable));
}

/** `fetch` cannot report an upload's progress. */
export async function upload<Name extends RouteName>(
  name: Name,
  request: Request<Name>,
  file: File,
  onProgress: (bytes: number) => void,
): Promise<Answer<Name>> {
  const sending = new XMLHttpRequest();
  sending.open('POST', addressOf(name, request));
  sending.setRequestHeader('x-csrf-token', csrfToken);
  sending.upload.onprogress = ({ loaded }) => onProgress(loaded);
  await new Promise((resolve) => {
    sending.onloadend = resolve;
    sending.send(file);
  });
  return answerOf<Name>(sending.status, sending.responseText);
}
