import { until } from './wait.js';

/** The HTTP API as one user sees it. Each call gives `{ status, body, headers }`. */
export function client(url, token) {
  const call = async (method, path, body, headers = {}) => {
    const raw = typeof body === 'string' || body instanceof Uint8Array || Buffer.isBuffer(body);
    const response = await fetch(url + path, {
      method,
      redirect: 'manual',
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(body && !raw && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: raw ? body : body && JSON.stringify(body),
    });
    const endless = response.headers.get('content-type') === 'text/event-stream';
    const text = (await (endless ? response.body.cancel() : response.text())) ?? '';
    const json = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: json ? JSON.parse(text) : text };
  };
  /** Returns the response body, and throws on an error status. For test set-up. */
  const callOrThrow = async (...request) => {
    const { status, body } = await call(...request);
    if (status >= 300) throw new Error(`${request[0]} ${request[1]}: ${status} ${JSON.stringify(body)}`);
    return body;
  };
  return {
    token,
    call,
    callOrThrow,
    get: (path, headers) => call('GET', path, undefined, headers),
    post: (path, body, headers) => call('POST', path, body, headers),
    read: (path) => callOrThrow('GET', path),
    create: (cycle) => callOrThrow('POST', '/v1/cycles', cycle),
    sign: (cycleId, approvalId, body = {}, headers) =>
      call(
        'POST',
        `/v1/cycles/${cycleId}/approvals/${approvalId}/sign-offs`,
        { decision: 'approve', ...body },
        headers,
      ),
    /** Uploads a file and waits until it is done or has failed. */
    async import(bytes, query = '') {
      const { id } = await callOrThrow('POST', `/v1/imports?name=test.stp${query}`, bytes);
      const ended = await until(async () => {
        const progress = await callOrThrow('GET', `/v1/imports/${id}`);
        return ['done', 'failed'].includes(progress.state) && progress;
      });
      return { ...ended, cycles: (await callOrThrow('GET', `/v1/cycles?import=${id}`)).items };
    },
  };
}

/** An approval for `POST /v1/cycles`, with approvers by id. */
export function approval(id, approvers = [], more = {}) {
  return { id, approvers: approvers.map((party) => ({ party: { id: party } })), ...more };
}

export const link = (type, relating, related) => ({ type, relating, related });
export const approvalOf = (cycle, id) => cycle.approvals.find((one) => one.id === id || one.purpose === id);
