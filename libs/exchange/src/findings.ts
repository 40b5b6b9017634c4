import type { Finding } from '#domain';

const MAX_MESSAGE_LENGTH = 1000;

/** Collects a file's findings, without duplicates. Past the limit, only errors and the first of each code are kept. */
export class Findings {
  private readonly kept = new Map<string, Finding>();
  private readonly codes = new Set<string>();
  private omitted = 0;

  constructor(private readonly limit: number) {}

  add({ code, severity, message, line, ref }: Finding): void {
    const key = `${line} ${message}`;
    if (this.kept.has(key)) return;
    if (this.kept.size >= this.limit && severity !== 'error' && this.codes.has(code)) {
      this.omitted++;
      return;
    }
    this.codes.add(code);
    const place = {
      ...(line !== undefined && { line }),
      ...(ref !== undefined && { ref: ref.slice(0, 100) }),
    };
    this.kept.set(key, {
      code,
      severity,
      message: message.slice(0, MAX_MESSAGE_LENGTH).toWellFormed(),
      ...place,
    });
  }

  /** Errors first, then in the order of the file. */
  list(): Finding[] {
    const rank = ({ severity, line }: Finding): number => (severity === 'error' ? -1 : (line ?? 0));
    const findings = [...this.kept.values()].sort((one, other) => rank(one) - rank(other));
    if (this.omitted === 0) return findings;
    const message = `${this.omitted} more findings are not shown: the limit is ${this.limit} (LIMIT_FINDINGS)`;
    return [...findings, { code: 'findings_omitted', severity: 'info', message }];
  }
}
