import { Controller } from '@nestjs/common';
import type { Overview } from '#contracts';
import { CycleQueries, maySign, TurnQueries, UserQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';

@Controller()
export class OverviewController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly turns: TurnQueries,
    private readonly users: UserQueries,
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
    const partiesWithUsers = new Set(signers.flatMap(({ signsFor }) => signsFor));
    return {
      open,
      stalled,
      overdue: waiting.reduce((sum, { overdue }) => sum + overdue, 0),
      waitingFor: waiting.slice(0, 50),
      unreached: audience ? [] : waiting.filter(({ party }) => !partiesWithUsers.has(party)).slice(0, 1000),
      overdueTurns: late.map(({ cycleId, approvalId, name, dueAt }) => ({
        cycleId,
        approvalId,
        title: cycles.get(cycleId)?.cycle.title ?? cycleId,
        name,
        dueAt: dueAt ?? '',
      })),
    };
  }
}
