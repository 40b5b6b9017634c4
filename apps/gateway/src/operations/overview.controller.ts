import { Controller } from '@nestjs/common';
import type { AuditPage, Overview, Page } from '#contracts';
import { Publisher } from '#messaging';
import {
  AuditService,
  CycleQueries,
  DeadLetterRepository,
  maySign,
  TurnQueries,
  UserQueries,
  type StoredDeadLetter,
} from '#storage';
import { ValidatedRequest, ApiRoute, type ApiRequest } from '../http/api-request.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';

@Controller()
export class OversightController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly turns: TurnQueries,
    private readonly users: UserQueries,
    private readonly audit: AuditService,
    private readonly deadLetters: DeadLetterRepository,
    private readonly publisher: Publisher,
  ) {}

  @ApiRoute('getOverview')
  async overview(@ValidatedRequest() { caller: { audience } }: ApiRequest<'getOverview'>): Promise<Overview> {
    const visible = audience && (await this.cycles.restrictedButOpenTo(audience));
    const [open, stalled, waiting, late] = await Promise.all([
      this.cycles.countOpen([false, true], audience),
      this.cycles.countOpen([true], audience),
      this.turns.waitingFor(visible),
      this.turns.mostOverdue(visible, 20),
    ]);
    const [cycles, users] = await Promise.all([
      this.cycles.load(late.map(({ cycleId }) => cycleId)),
      this.users.findByParties(audience ? [] : waiting.map(({ party }) => party)),
    ]);
    const signers = users.filter((user) => maySign(user) || user.roles.includes('integration'));
    const reached = new Set(signers.flatMap(({ signsFor }) => signsFor));
    return {
      open,
      stalled,
      overdue: waiting.reduce((sum, { overdue }) => sum + overdue, 0),
      waitingFor: waiting.slice(0, 50),
      unreached: audience ? [] : waiting.filter(({ party }) => !reached.has(party)).slice(0, 1000),
      overdueTurns: late.map(({ cycleId, approvalId, name, dueAt }) => ({
        cycleId,
        approvalId,
        title: cycles.get(cycleId)?.cycle.title ?? cycleId,
        name,
        dueAt: dueAt ?? '',
      })),
    };
  }

  @ApiRoute('verifyAudit')
  verify(@ValidatedRequest() { query }: ApiRequest<'verifyAudit'>): Promise<AuditPage> {
    return this.audit.page(query, query.cycle);
  }

  @ApiRoute('listDeadLetters')
  list(@ValidatedRequest() { query }: ApiRequest<'listDeadLetters'>): Promise<Page<StoredDeadLetter>> {
    return this.deadLetters.list(query);
  }

  @ApiRoute('replayDeadLetter')
  async replay(@ValidatedRequest() { params }: ApiRequest<'replayDeadLetter'>): Promise<void> {
    const { id, topic, key, headers, value, encoding, truncated } = orNotFound(
      await this.deadLetters.get(params.letterId),
      'dead letter',
    );
    if (truncated)
      throw new ProblemError(
        409,
        'truncated',
        'only the start of this message was kept: its publisher must send it again',
      );
    await this.publisher.publishRaw(topic, [{ key, headers, value: Buffer.from(value ?? '', encoding) }]);
    await this.deadLetters.markReplayed(id);
  }
}
