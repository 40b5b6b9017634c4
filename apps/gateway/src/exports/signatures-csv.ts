import { itemLabel, type Cycle } from '#domain';

const COLUMNS =
  'cycle,title,approval,purpose,items,status,round,approver,organization,role,decision,signed at,signed by,on behalf of,channel,comment,content hash';

/** The header row. The byte order mark makes Excel read the file as UTF-8. */
export const CSV_HEADER = `\ufeff${COLUMNS}\r\n`;

/** A spreadsheet runs a cell that starts like a formula, so such a cell gets an apostrophe first. */
function cell(value: string | number | null | undefined): string {
  const text = String(value ?? '').replace(/[^\P{Cc}\n]/gu, ' ');
  return `"${text.replace(/^(?=\s*[=+\-@＝＋－＠])/, "'").replaceAll('"', '""')}"`;
}

/** A row for each approver of each approval, and one for an approval that has none. */
export function signatureRows({ id, title, approvals }: Cycle): string {
  const rows = approvals.flatMap((approval) => {
    const about = [
      id,
      title,
      approval.id,
      approval.purpose,
      approval.items.slice(0, 100).map(itemLabel).join('; '),
      approval.effectiveStatus,
      approval.round,
    ];
    const signers = approval.approvers.map(({ party, role, signature: s }) => [
      party.name,
      party.organization,
      role,
      s?.decision,
      s?.signedAt,
      s?.by?.name,
      s?.onBehalfOf?.name,
      s?.channel,
      s?.comment,
      s?.contentHash,
    ]);
    return (signers.length > 0 ? signers : [Array<null>(10).fill(null)]).map((signer) => [
      ...about,
      ...signer,
    ]);
  });
  return rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('');
}
