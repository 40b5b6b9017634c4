import type { PropertyView } from '#domain';
import type { PostAs } from './example.js';

const HINGE = { type: 'product_as_realized', id: 'HG-200-0017', name: 'Cargo door hinge, serial 17' };
const NEXT_HINGE = { type: 'product_as_realized', id: 'HG-200-0018', name: 'Cargo door hinge, serial 18' };
const AIRCRAFT = { type: 'product_as_realized', id: 'AC-104', name: 'Aircraft 104' };
const BORE = { form: 'tolerance', role: 'required', value: 12, lower: 0, upper: 0.05, unit: 'mm' };

export function inDays(days: number): string {
  return new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
}

function readings(values: readonly number[], unit: string, creator: string): object[] {
  return values.map((value, at) => ({
    form: 'numeric',
    role: 'actual',
    value,
    unit,
    creator,
    createdAt: inDays(at - values.length),
  }));
}

/**
 * Seeds the concession example. A hinge's pin bore was reamed too wide, and may fly while its aircraft stays
 * below 40 °C, so one hot reading ends the coverage. The next hinge has a nonconforming reading and no
 * concession yet.
 */
export async function seedConcession(postAs: PostAs): Promise<void> {
  const measure = (subject: object, property: string, values: object[]): Promise<PropertyView> =>
    postAs('admin', '/v1/properties', { subject, property, values });
  const required = { ...BORE, createdAt: inDays(-9) };
  const bore = await measure(HINGE, 'Pin_bore_diameter', [
    required,
    ...readings([11.93, 11.97, 12.02, 12.04, 12.08], 'mm', 'Gauge 3'),
  ]);
  await measure(NEXT_HINGE, 'Pin_bore_diameter', [
    required,
    ...readings([11.96, 12.01, 12.07], 'mm', 'Gauge 3'),
  ]);
  await measure({ type: 'activity', id: 'REAM-0017', name: 'Reaming serial 17' }, 'Duration', [
    { form: 'limit', role: 'required', qualifier: 'maximum', value: 0.5, unit: 'h', createdAt: inDays(-9) },
    ...readings([26], 'min', 'Cell 2'),
  ]);
  await measure(
    AIRCRAFT,
    'Operating_temperature',
    readings([18, 22, 27, 24, 31, 29], 'Cel', 'Flight recorder'),
  );

  await postAs('admin', `/v1/properties/${bore.id}/concessions`, {
    id: 'bore-0017',
    approvers: [{ party: { id: 'stress' } }, { party: { id: 'chief' } }],
    justification: 'The pin keeps its fit in the wider bore, unless heat expands the lug further.',
    concession: {
      effectivity: { from: inDays(-1), to: inDays(180) },
      conditions: [
        { subject: AIRCRAFT, property: 'Operating_temperature', operator: '<', value: 40, unit: 'Cel' },
      ],
      restrictedItems: [AIRCRAFT],
    },
  });
  for (const user of ['stress', 'chief'] as const)
    await postAs(user, '/v1/cycles/bore-0017/approvals/concession/sign-offs', { decision: 'approve' });

  const acceptance = (item: typeof HINGE, dueAt: string | null): object => ({
    id: `accept-${item.id.slice(-4)}`,
    title: `Acceptance of ${item.id}`,
    approvals: [
      {
        id: 'acceptance',
        purpose: 'Acceptance',
        items: [item],
        approvers: [{ party: { id: 'quality' } }],
        dueAt,
      },
    ],
  });
  await postAs('admin', '/v1/cycles', acceptance(HINGE, null));
  await postAs('quality', '/v1/cycles/accept-0017/approvals/acceptance/sign-offs', {
    decision: 'approve_with_concession',
    concession: { cycleId: 'bore-0017', approvalId: 'concession' },
  });
  await postAs('admin', '/v1/cycles', acceptance(NEXT_HINGE, inDays(-2)));
}
