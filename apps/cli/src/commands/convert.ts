import { previewOf, type ApprovalDraft, type CycleDraft, type PropertyDraft } from '#domain';
import { readExchange, loadExporter, type Format, type PdmForm } from '#exchange';
import { EXIT, CliError } from '../cli-error.js';
import { checkEncoding, configuredLimits, openInputs } from '../files.js';
import { findingLine } from '../output/finding-line.js';
import { printLosses } from '../output/losses.js';
import { printToStderr, write } from '../output/terminal.js';

export async function convert(
  file: string,
  options: { to: Format; form: PdmForm; encoding?: string },
): Promise<void> {
  const { to: format, form, encoding } = options;
  checkEncoding(encoding);
  if (form === 'hierarchy' && format !== 'pdm')
    throw new CliError('--form hierarchy is only for --to pdm.', EXIT.usage);
  const limits = configuredLimits();
  const [input, ...more] = (await openInputs(file, limits)).inputs;
  if (!input || more.length > 0)
    throw new CliError(`${file} holds several exchange files: unpack it, and convert each.`);
  const drafts: CycleDraft[] = [];
  const properties: PropertyDraft[] = [];
  const { complete, findings } = await readExchange(
    input,
    { key: 'file', encoding, limits },
    { cycle: (draft) => drafts.push(draft), property: (draft) => properties.push(draft) },
  );
  for (const finding of findings) printToStderr(findingLine(input.name, finding));
  if (!complete) throw new CliError('The file could not be read whole, so nothing was written.');

  const { Export, lastChangeOf } = await loadExporter();
  const cycles = drafts.map((draft) => ({
    cycle: previewOf({ ...draft, approvals: draft.approvals.map(withClaimedPartyIds) }),
    origin: draft.origin,
  }));
  const out = new Export({ format, form, timeStamp: lastChangeOf(cycles.map(({ cycle }) => cycle)) });
  for (const { cycle, origin } of cycles) await write(await out.cycle(cycle, origin));
  for (const property of properties) await write(await out.property(property));
  await write(out.finish());
  printLosses({
    ...out.losses,
    leftOut: [...out.losses.leftOut, 'all that is no approval or property, such as geometry'],
  });
}

/** Restores the party ids of a Countersign export, so that the converted file can still be merged into its cycle. */
function withClaimedPartyIds(approval: ApprovalDraft): ApprovalDraft {
  return {
    ...approval,
    approvers: approval.approvers?.map(({ party: { claimedId, ...party }, ...approver }) => ({
      ...approver,
      party: { ...party, id: claimedId ?? party.id },
    })),
  };
}
