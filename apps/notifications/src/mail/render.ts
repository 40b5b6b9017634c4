export interface Section {
  readonly headline: string;
  readonly facts: readonly { readonly label: string; readonly value: string }[];
  readonly action: string;
  /** The URL of a page in the web app. Following a link never signs anything. */
  readonly link: string;
}

export interface MailModel {
  readonly firstNoticeId: string;
  readonly name: string;
  readonly url: string;
  readonly sections: readonly Section[];
  /** The number of notices that the mail covers. `turns` counts the `your_turn` notices among them. */
  readonly total: number;
  readonly turns: number;
}

const FOOTER = 'Opening a link signs nothing: you decide on the page.';
const FONT = "font-family:-apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif";

export function render(model: MailModel): { subject: string; text: string; html: string } {
  const { sections, total, turns } = model;
  const many =
    turns === total
      ? `${total} approvals are waiting for you`
      : `${total} updates${turns > 0 ? `, ${turns} waiting for your signature` : ''}`;
  const subject = oneLine(total === 1 ? (sections[0]?.headline ?? '') : many, 180);
  const more = total > sections.length ? `${total - sections.length} more are in Countersign.` : '';
  return { subject, text: asText(model, subject, more), html: asHtml(model, subject, more) };
}

/** Collapses text to one line, so that a user's text cannot pose as a line of the mail itself. */
export function oneLine(text: string, max = 600): string {
  const line = text.replace(/[\p{Cc}\s\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim();
  return line.length > max ? `${line.slice(0, max - 1).toWellFormed()}…` : line;
}

function asText({ name, url, sections, total }: MailModel, subject: string, more: string): string {
  const blocks = sections.map(({ headline, facts, action, link }) =>
    [
      oneLine(headline),
      ...facts.map(({ label, value }) => `  ${label}: ${oneLine(value)}`),
      `  ${action}: ${link}`,
    ].join('\n'),
  );
  const paragraphs = [
    `Hello ${oneLine(name)},`,
    total > 1 && `${subject}.`,
    ...blocks,
    more && `${more} ${url}/`,
    `-- \nCountersign. ${FOOTER}`,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function escaped(text: string, max?: number): string {
  return oneLine(text, max).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function card({ headline, facts, action, link }: Section, alone: boolean): string {
  const rows = facts.map(
    ({ label, value }) =>
      `<tr><td style="padding:4px 16px 4px 0;color:#596273;vertical-align:top;white-space:nowrap">${escaped(label)}</td><td style="padding:4px 0;word-break:break-word">${escaped(value)}</td></tr>`,
  );
  const button = alone
    ? 'display:inline-block;margin-top:18px;padding:11px 20px;border-radius:8px;background:#1f4fd1;color:#fff'
    : 'display:inline-block;margin-top:6px;color:#1f4fd1';
  return `<div style="${alone ? '' : 'border-top:1px solid #e1e5ec;margin-top:16px;padding-top:16px'}">
<h2 style="margin:0 0 ${alone ? 14 : 6}px;font-size:${alone ? 20 : 16}px;line-height:1.3;word-break:break-word">${escaped(headline)}</h2>
<table role="presentation" cellpadding="0" cellspacing="0" style="font-size:14px;color:#161b26">${rows.join('')}</table>
<a href="${escaped(link, Infinity)}" style="${button};font-weight:600;text-decoration:none">${escaped(action)}</a></div>`;
}

function asHtml({ name, url, sections, total }: MailModel, subject: string, more: string): string {
  const heading = total > 1 ? `<h1 style="margin:0;font-size:20px">${escaped(subject)}</h1>` : '';
  const rest =
    more &&
    `<p style="margin:20px 0 0"><a href="${escaped(url)}/" style="color:#1f4fd1;font-weight:600">${more}</a></p>`;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escaped(subject)}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f6f9;color:#161b26;${FONT};font-size:15px;line-height:1.5">
<div style="max-width:580px;margin:0 auto">
<p style="margin:0 0 12px 4px;font-weight:700;color:#1f4fd1">Countersign</p>
<div style="background:#fff;border:1px solid #e1e5ec;border-radius:12px;padding:24px">
<p style="margin:0 0 8px;color:#596273">Hello ${escaped(name)},</p>
${heading}${sections.map((section) => card(section, total === 1)).join('\n')}${rest}
</div>
<p style="margin:14px 4px;font-size:12px;color:#596273">${FOOTER} <a href="${escaped(url)}/settings" style="color:#596273">Choose which mail you get</a>.</p>
</div></body></html>
`;
}
