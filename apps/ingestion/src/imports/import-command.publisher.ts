import type { FileHandle } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { CYCLE_COMMAND, HOLD_COMMAND, TOPICS, VALUES_COMMAND, type DataOf } from '#contracts';
import {
  holdsForObjections,
  propertyId,
  returnedIn,
  timeAt,
  type Actor,
  type CycleDraft,
  type Finding,
  type PlaceHold,
  type PropertyDraft,
  type Returned,
} from '#domain';
import { Publisher, type OutgoingMessage } from '#messaging';
import { CycleQueries, type UploadDoc } from '#queries';
import type { Spooled } from '../reader/read-job.js';
import { linesOf } from '../reader/spool.js';
import { ReturnedCycleRepository } from './returned-cycle.repository.js';

const source = '/countersign/ingestion';

export interface PublishedCounts {
  commands: number;
  /** Cycles that were exported from here, and their approvals. */
  returned: number;
  returnedApprovals: number;
  /** Holds for the objections in those cycles. They count among `commands`. */
  holds: number;
}

/** Publishes the cycles and values of a spool file as commands, and a hold for each "no" in a returned cycle. */
@Injectable()
export class ImportCommandPublisher {
  constructor(
    private readonly publisher: Publisher,
    private readonly cycles: CycleQueries,
    private readonly returnedCycles: ReturnedCycleRepository,
  ) {}

  /** Publishes a spool's commands, and counts them by file. `uploads` has null for a failed file, which is skipped. */
  async publish(spool: FileHandle, uploads: readonly (UploadDoc | null)[]): Promise<PublishedCounts[]> {
    const countsByFile = uploads.map((): PublishedCounts => ({
      commands: 0,
      returned: 0,
      returnedApprovals: 0,
      holds: 0,
    }));
    for await (const lines of linesOf(spool)) {
      const spooled = lines.map((line) => JSON.parse(line) as Spooled);
      const origins = await this.cycles.load(
        spooled.flatMap((one) => ('cycle' in one ? (one.cycle.origin?.cycleId ?? []) : [])),
      );
      const values: OutgoingMessage[] = [];
      const cycles: OutgoingMessage[] = [];
      const holds: OutgoingMessage[] = [];
      const returns: { importId: string; cycleId: string; returned: Returned }[] = [];
      for (const one of spooled) {
        const [upload, counts] = [uploads[one.file], countsByFile[one.file]];
        if (!upload || !counts) continue;
        const original = 'cycle' in one ? origins.get(one.cycle.origin?.cycleId ?? '')?.cycle : undefined;
        if ('cycle' in one && original && original.createdAt === one.cycle.origin?.started) {
          const returned = returnedIn(one.cycle);
          returns.push({ importId: upload._id, cycleId: original.id, returned });
          const placed = holdsForObjections(original, returned, upload._id, timeAt(Date.now()));
          for (const hold of placed) holds.push(holdCommand(hold, upload));
          counts.holds += placed.length;
          counts.commands += placed.length;
          counts.returned++;
          counts.returnedApprovals += one.cycle.approvals.length;
          continue;
        }
        if ('cycle' in one) cycles.push(cycleCommand(one.cycle, upload));
        else values.push(valuesCommand(one.property, one.part, upload));
        counts.commands++;
      }
      await this.returnedCycles.add(returns);
      await this.publisher.publish(TOPICS.holds, holds);
      await this.publisher.publish(TOPICS.importedValues, values);
      await this.publisher.publish(TOPICS.importedCycles, cycles);
    }
    return countsByFile;
  }

  /**
   * Publishes `import.failed` events. Call it before the imports are marked as failed, so that a crash in
   * between repeats an event and cannot lose it.
   */
  publishFailures(failures: readonly { upload: UploadDoc; error: Finding | undefined }[]): Promise<void> {
    const events = failures.map(({ upload: { _id: importId, attempt, name, requester }, error }) => {
      const data = { importId, name, requester, code: error?.code, message: error?.message };
      return {
        key: importId,
        event: {
          id: `${importId}-${attempt}-failed`,
          source,
          type: 'countersign.import.failed',
          subject: importId,
          time: timeAt(Date.now()),
          data,
        },
      };
    });
    return this.publisher.publish(TOPICS.events, events);
  }
}

function actorOf({ requester, requesterName, byQuality }: UploadDoc): Actor {
  return {
    channel: 'file',
    id: requester,
    name: requesterName,
    isUser: true,
    ...(byQuality && { isQuality: true }),
  };
}

function cycleCommand(cycle: CycleDraft, upload: UploadDoc): OutgoingMessage {
  const command = {
    type: 'create',
    cycle: { ...cycle, restricted: upload.restricted },
    importId: upload._id,
  } as const;
  const data: DataOf<typeof CYCLE_COMMAND> = { cycleId: cycle.id, actor: actorOf(upload), command };
  return {
    key: cycle.id,
    event: { id: `${upload._id}/${cycle.id}`, source, type: CYCLE_COMMAND.type, data },
  };
}

function holdCommand(hold: PlaceHold['hold'], upload: UploadDoc): OutgoingMessage {
  const command = { type: 'place-hold', hold, importId: upload._id } as const;
  const data: DataOf<typeof HOLD_COMMAND> = { holdId: hold.id, actor: actorOf(upload), command };
  return { key: hold.id, event: { id: `${upload._id}/${hold.id}`, source, type: HOLD_COMMAND.type, data } };
}

/** `part` numbers the file's value commands, which gives each a stable id. */
function valuesCommand(draft: PropertyDraft, part: number, upload: UploadDoc): OutgoingMessage {
  const data: DataOf<typeof VALUES_COMMAND> = { actor: actorOf(upload), draft, importId: upload._id };
  return {
    key: propertyId(draft.subject, draft.property),
    event: { id: `${upload._id}/values-${part}`, source, type: VALUES_COMMAND.type, data },
  };
}
