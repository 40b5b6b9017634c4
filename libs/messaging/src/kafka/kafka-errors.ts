/** The error that kafkajs has wrapped in its retry errors, or `error` itself. */
export function rootCauseOf(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error ? rootCauseOf(error.cause) : error;
}

/** The name of the Kafka protocol's error code, such as `MESSAGE_TOO_LARGE`, if a broker has sent one. */
export function protocolErrorOf(error: unknown): string | undefined {
  const cause = rootCauseOf(error);
  return cause instanceof Error && 'type' in cause && typeof cause.type === 'string' ? cause.type : undefined;
}

/** True if a broker has refused a request, and would refuse it again. */
export function isFinalRefusal(error: unknown): boolean {
  const cause = rootCauseOf(error);
  return (
    protocolErrorOf(cause) !== undefined &&
    cause instanceof Error &&
    'retriable' in cause &&
    cause.retriable === false
  );
}

/** True if a broker has refused a batch of messages because of its size. */
export function isTooLarge(error: unknown): boolean {
  return ['MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE'].includes(protocolErrorOf(error) ?? '');
}
