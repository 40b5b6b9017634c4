import type { CountersignEvent, Webhook } from '#contracts';
import { fileLabel, itemLabel } from '#domain';

const words = (name: string): string => name.replace(/[_.-]/g, ' ');

function sentenceFor({ type, data }: CountersignEvent): string {
  switch (type) {
    case 'countersign.approval.turn-started':
      return `It is the turn of ${data.approver} on ${data.approvalId} in ${data.cycleId}`;
    case 'countersign.sign-off.recorded':
      return `${data.approver} signed ${data.approvalId} in ${data.cycleId}: ${words(data.decision)}`;
    case 'countersign.cycle.status-changed':
      return `${data.cycleId} is now ${words(data.status)}`;
    case 'countersign.approval.status-changed':
      return `${data.approvalId} in ${data.cycleId} is now ${words(data.effectiveStatus)}`;
    case 'countersign.concession.coverage-changed':
      return `The concession ${data.approvalId} in ${data.cycleId} is now ${words(data.coverage)}: ${data.reasons.join('; ')}`;
    case 'countersign.property.conformance-changed':
      return `${data.property} of ${itemLabel(data.subject)} is now ${data.conformance}`;
    case 'countersign.hold.placed':
      return `${itemLabel(data.item)} is on hold: ${data.reason}`;
    case 'countersign.hold.lifted':
      return `A hold on ${itemLabel(data.item)} is lifted: ${data.reason}`;
    default:
      return `${words(type.replace('countersign.', ''))}: ${'cycleId' in data ? data.cycleId : 'property' in data ? data.property : fileLabel(data.name)}${'message' in data ? `: ${data.message}` : ''}`;
  }
}

/** Chat services get plain text only, so that nothing in a user's text can mention a channel or pose as a link. */
export function bodyFor(event: CountersignEvent, style: Webhook['format'], publicUrl: string): string {
  if (style === 'standard') return JSON.stringify({ ...event, timestamp: event.time });
  const text = sentenceFor(event).slice(0, 2000).toWellFormed();
  const url =
    'cycleId' in event.data && event.data.cycleId
      ? `${publicUrl}/cycles/${encodeURIComponent(event.data.cycleId)}`
      : `${publicUrl}/`;
  if (style === 'slack') {
    const blocks = [
      { type: 'section', text: { type: 'plain_text', text, emoji: false } },
      { type: 'context', elements: [{ type: 'mrkdwn', text: `<${url}|Open in Countersign>` }] },
    ];
    return JSON.stringify({
      text: text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
      mrkdwn: false,
      blocks,
    });
  }
  const content = {
    type: 'AdaptiveCard',
    version: '1.4',
    body: [{ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] }],
    actions: [{ type: 'Action.OpenUrl', title: 'Open in Countersign', url }],
  };
  return JSON.stringify({
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
  });
}
