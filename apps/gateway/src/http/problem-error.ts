import { STATUS_CODES } from 'node:http';
import type { ProblemDetails } from '#contracts';
import type { Refusal, RefusalCode } from '#domain';

/** An HTTP error, which `ProblemFilter` sends as `application/problem+json`. */
export class ProblemError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    private readonly extensions: object = {},
  ) {
    super(detail);
  }

  details(): ProblemDetails {
    const { status, code, message } = this;
    return {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? '',
      status,
      code,
      detail: message,
      ...this.extensions,
    };
  }
}

/** The HTTP status of each refusal code. A code that is not listed answers 409. */
const STATUS_OF: Partial<Record<RefusalCode, number>> = {
  unknown_cycle: 404,
  unknown_approval: 404,
  forbidden: 403,
  not_an_approver: 403,
  ambiguous_approver: 422,
  concession_required: 422,
  not_a_concession: 422,
  unknown_condition: 404,
  separation_of_duties: 403,
  authentication_required: 403,
  invalid_structure: 422,
  limit_exceeded: 422,
  unknown_hold: 404,
  inactive_approver: 403,
  reason_required: 422,
  future_date: 422,
  approval_mismatch: 422,
};

export function problemFrom({ code, message, ...more }: Refusal): ProblemError {
  return new ProblemError(STATUS_OF[code] ?? 409, code, message, more);
}

/** Returns the value, or throws a 404 with the code `unknown_<what>`. */
export function orNotFound<Value>(value: Value | null | undefined, what: string): Value {
  if (value === null || value === undefined) throw notFound(what);
  return value;
}

export function notFound(what: string): ProblemError {
  return new ProblemError(404, `unknown_${what.replaceAll(' ', '_')}`, `there is no such ${what}`);
}

export function unavailable(): ProblemError {
  return new ProblemError(
    503,
    'unavailable',
    'Kafka or MongoDB did not answer. A write may still take effect: try again with the same Idempotency-Key',
  );
}

/** The command is on Kafka, but its result is not known yet. `ProblemFilter` answers 202. */
export class CommandPendingError extends Error {
  constructor(
    readonly commandId: string,
    readonly fingerprint?: string,
  ) {
    super('pending');
  }
}
