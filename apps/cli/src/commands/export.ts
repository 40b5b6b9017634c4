import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { previewOf, type ApprovalDraft, type CycleDraft, type PropertyDraft } from '#domain';
import { readExchange, writing, type Format, type Losses, type PdmForm } from '#exchange';
import { path } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { errorCode, EXIT, Failure } from '../failure.js';
import { checkEncoding, configuredLimits, inputsAt } from '../files.js';
import { findingLine } from '../output/cycle-tree.js';
import { plain, tell, write } from '../output/terminal.js';

export async function convert(
  file: string,
  options: { to: Format; form: PdmForm; encoding?: string },
): Promise<void> {
  const { to: format, form, encoding } = options;
  checkEncoding(encoding);
  if (form === 'hierarchy' && format !== 'pdm')
    throw new Failure('--form hierarchy is only for --to pdm.', EXIT.usage);
  const limits = configuredLimits();
  const [input, ...more] = (await inputsAt(file, limits)).inputs;
  if (!input || more.length > 0)
    throw new Failure(`${file} holds several exchange files: unpack it, and convert each.`);
  const [drafts, properties]: [CycleDraft[], PropertyDraft[]] = [[], []];
  const { whole, findings } = await readExchange(
    input,
    { key: 'file', encoding, limits },
    { cycle: (draft) => drafts.push(draft), property: (draft) => properties.push(draft) },
  );
  for (const finding of findings) tell(findingLine(input.name, finding));
  if (!whole) throw new Failure('The file could not be read whole, so nothing was written.');

  const { Export, lastChangeOf } = await writing();
  const cycles = drafts.map((draft) => ({
    cycle: previewOf({ ...draft, approvals: draft.approvals.map(underClaimedIds) }),
    origin: draft.origin,
  }));
  const out = new Export({ format, form, timeStamp: lastChangeOf(cycles.map(({ cycle }) => cycle)) });
  for (const { cycle, origin } of cycles) await write(await out.cycle(cycle, origin));
  for (const property of properties) await write(await out.property(property));
  await write(out.finish());
  tellLosses({
    ...out.losses,
    leftOut: [...out.losses.leftOut, 'all that is no approval or property, such as geometry'],
  });
}

/** A file of ours that is converted can still be merged into the cycle that it came from. */
function underClaimedIds(approval: ApprovalDraft): ApprovalDraft {
  return {
    ...approval,
    approvers: approval.approvers?.map(({ party: { claimedId, ...party }, ...approver }) => ({
      ...approver,
      party: { ...party, id: claimedId ?? party.id },
    })),
  };
}

export interface ExportOptions extends ClientOptions {
  format: Format | 'csv';
  form: PdmForm;
  item?: string;
  version?: string;
  import?: string;
  output?: string;
}

export async function exportFile(cycleId: string | undefined, options: ExportOptions): Promise<void> {
  const { format, form, item, version, output } = options;
  if ([cycleId, item, options.import].filter((given) => given !== undefined).length !== 1)
    throw new Failure('Name one of: a cycle, --item, --import.', EXIT.usage);
  const route =
    cycleId !== undefined
      ? path`/v1/cycles/${cycleId}/export`
      : options.import !== undefined
        ? path`/v1/imports/${options.import}/export`
        : '/v1/items/export';
  const response = await connect(options).stream(route, { format, form, id: item, version });
  await pipeline(response, output === undefined ? process.stdout : createWriteStream(output), {
    end: output !== undefined,
  }).catch((error: unknown) => {
    throw new Failure(`The export could not be written whole (${errorCode(error)}).`);
  });
  const named = (header: string): string[] =>
    response.headers[header]?.toString().split(', ').filter(Boolean) ?? [];
  tellLosses({ onlyInNotes: named('countersign-only-in-notes'), leftOut: named('countersign-left-out') });
}

function tellLosses({ onlyInNotes, leftOut }: Losses): void {
  if (onlyInNotes.length > 0)
    tell(
      plain(`Only in Countersign's own notes, which other systems do not read: ${onlyInNotes.join(', ')}.`),
    );
  if (leftOut.length > 0) tell(plain(`Not in the file: ${leftOut.join(', ')}.`));
}
