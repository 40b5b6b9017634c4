import { Controller } from '@nestjs/common';
import type { InboxEntry, Page } from '#contracts';
import {
  approversFor,
  checkDelegate,
  contentHashOf,
  findTurn,
  itemsInQuestion,
  type Cycle,
  type TurnRef,
} from '#domain';
import { CycleQueries, TurnQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import type { Caller } from '../identity/caller.js';

@Controller()
export class InboxController {
  constructor(
    private readonly turns: TurnQueries,
    private readonly cycles: CycleQueries,
  ) {}

  @ApiRoute('getInbox')
  async inbox(@ValidatedRequest() { query, caller }: ApiRequest<'getInbox'>): Promise<Page<InboxEntry>> {
    const { items, next } = await this.turns.listByParties(caller.parties, query);
    const cycles = await this.cycles.load(items.map(({ cycleId }) => cycleId));
    const { delegated } = caller;
    const entries = items.flatMap((ref) => entryFor(cycles.get(ref.cycleId)?.cycle, ref, caller));
    return {
      items: entries.map((entry) => ({
        ...entry,
        onBehalfOf: delegated.find(({ party }) => party === entry.party.id)?.from,
      })),
      next,
    };
  }
}

function entryFor(cycle: Cycle | undefined, ref: TurnRef, caller: Caller): InboxEntry[] {
  const turn = findTurn(cycle, ref);
  if (!cycle || !turn) return [];
  const { approval, approver, since, dueAt } = turn;
  // A delegate signs an approval only once, so a turn that they could not take is not theirs.
  const { delegated, parties, actor } = caller;
  const asDelegate = delegated.filter(({ party }) => party === ref.party);
  if (
    !approversFor(approval, { parties, delegated }).includes(approver) ||
    checkDelegate(approval, asDelegate, actor)
  )
    return [];
  const { id: approvalId, kind, purpose, round } = approval;
  const items = itemsInQuestion(cycle, approval, 10);
  const contentHash = contentHashOf(cycle, approvalId) ?? '';
  return [
    {
      cycleId: cycle.id,
      approvalId,
      title: cycle.title,
      kind,
      purpose,
      round,
      party: approver.party,
      role: approver.role,
      reauthenticate: cycle.reauthenticate,
      items,
      since,
      dueAt,
      contentHash,
    },
  ];
}
