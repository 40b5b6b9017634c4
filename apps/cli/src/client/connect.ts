import { EXIT, CliError } from '../cli-error.js';
import { findLocalInstance } from '../local/data-folder.js';
import { ApiClient } from './api.js';

export interface ClientOptions {
  data?: string;
  /** One of the local example's users. */
  as?: string;
  json?: boolean;
}

/**
 * Returns a client for `COUNTERSIGN_URL`, or else for the local instance. The local instance's token is never
 * sent to another server.
 */
export function connect(options: ClientOptions): ApiClient {
  const { COUNTERSIGN_URL: url, COUNTERSIGN_TOKEN: token, COUNTERSIGN_DATA: data } = process.env;
  if (url) {
    if (!URL.canParse(url) || !/^https?:/.test(url))
      throw new CliError('COUNTERSIGN_URL must look like https://countersign.example.com.', EXIT.usage);
    if (!token) throw new CliError('COUNTERSIGN_URL is set, so COUNTERSIGN_TOKEN must be too.', EXIT.usage);
    if (options.as !== undefined)
      throw new CliError('--as works only on the local example: unset COUNTERSIGN_URL.', EXIT.usage);
    return new ApiClient(url.replace(/\/+$/, ''), token.trim());
  }
  const local = findLocalInstance(options.data ?? data);
  if (!local)
    throw new CliError(
      "No Countersign is running here: run 'countersign up', name its folder with --data, or set COUNTERSIGN_URL and COUNTERSIGN_TOKEN.",
    );
  if (options.as === undefined) return new ApiClient(local.url, token?.trim() || local.adminToken);
  const examples = new Map(Object.entries(local.exampleTokens ?? {}));
  const example = examples.get(options.as);
  if (example === undefined)
    throw new CliError(
      `--as takes one of the example's users: ${[...examples.keys()].join(', ') || 'this instance has none'}.`,
      EXIT.usage,
    );
  return new ApiClient(local.url, example);
}
