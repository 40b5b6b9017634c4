import { CYCLE_COMMAND, VALUES_COMMAND, type DataOf } from '#contracts';
import { propertyId, type Actor, type CycleDraft, type PropertyDraft } from '#domain';
import type { Outgoing } from '#messaging';
import type { UploadDoc } from '#storage';

const source = '/countersign/ingestion';

function actorOf({ requester, requesterName }: UploadDoc): Actor {
  return { channel: 'file', id: requester, name: requesterName, isUser: true };
}

export function cycleCommand(cycle: CycleDraft, upload: UploadDoc): Outgoing {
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

/** `part` counts a file's commands of this kind. */
export function valuesCommand(draft: PropertyDraft, part: number, upload: UploadDoc): Outgoing {
  const data: DataOf<typeof VALUES_COMMAND> = { actor: actorOf(upload), draft, importId: upload._id };
  return {
    key: propertyId(draft.subject, draft.property),
    event: { id: `${upload._id}/values-${part}`, source, type: VALUES_COMMAND.type, data },
  };
}
