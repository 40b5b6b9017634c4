import { Controller } from '@nestjs/common';
import type { AuditPage, Overview, Page } from '#contracts';
import { Publisher } from '#messaging';
import {
  Audit,
  CycleQueries,
  DeadLetterStore,
  maySign,
  TurnQueries,
  UserQueries,
  type StoredDeadLetter,
} from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { found, Problem } from '../http/problem.js';

@Controller()
export class OversightController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly turns: TurnQueries,
    private readonly users: UserQueries,
    private readonly audit: Audit,
    private readonly deadLetters: DeadLetterStore,
    private readonly publisher: Publisher,
  ) {}

  @Serves('getOverview')
  async overview(@Checked() { caller: { audience } }: Call<'getOverview'>): Promise<Overview> {
    const visible = audience && (await this.cycles.restrictedButOpenTo(audience));
    const [open, stalled, waiting, late] = await Promise.all([
      this.cycles.countOpen([false, true], audience),
      this.cycles.countOpen([true], audience),
      this.turns.waitingFor(visible),
      this.turns.mostOverdue(visible, 20),
    ]);
    const [cycles, users] = await Promise.all([
      this.cycles.load(late.map(({ cycleId }) => cycleId)),
      this.users.signingFor(audience ? [] : waiting.map(({ party }) => party)),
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

  @Serves('verifyAudit')
  verify(@Checked() { query }: Call<'verifyAudit'>): Promise<AuditPage> {
    return this.audit.page(query, query.cycle);
  }

  @Serves('listDeadLetters')
  list(@Checked() { query }: Call<'listDeadLetters'>): Promise<Page<StoredDeadLetter>> {
    return this.deadLetters.list(query);
  }

  @Serves('replayDeadLetter')
  async replay(@Checked() { params }: Call<'replayDeadLetter'>): Promise<void> {
    const { id, topic, key, headers, value, encoding, truncated } = found(
      await this.deadLetters.get(params.letterId),
      'dead letter',
    );
    if (truncated)
      throw new Problem(
        409,
        'truncated',
        'only the start of this message was kept: its publisher must send it again',
      );
    await this.publisher.publishRaw(topic, [{ key, headers, value: Buffer.from(value ?? '', encoding) }]);
    await this.deadLetters.markReplayed(id);
  }
}
