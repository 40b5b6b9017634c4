import { Instance } from '../harness/instance.js';
import { until } from '../harness/wait.js';

let app;
beforeAll(async () => {
  app = await Instance.start({}, ['--restore', `${import.meta.dirname}/stored-formats/format-1.gz`]);
});
afterAll(() => app?.close());

const BAND = { form: 'range', role: 'required', lower: 10, upper: 11, unit: 'MM' };
const reading = (value, more) => ({ form: 'numeric', role: 'actual', value, unit: 'mm', ...more });
const add = (subject, values, property = 'Bore') =>
  app.admin.callOrThrow('POST', '/v1/properties', { subject, property, values });
const evidenceOfDraft = async ({ id }) => {
  const { approvals } = await app.admin.callOrThrow('POST', `/v1/properties/${id}/concessions`, {
    approvers: [{ party: { id: 'stress' } }],
  });
  return approvals[0].concession.justifications.flatMap(({ evidence }) => evidence);
};

describe('a property that was stored before summaries', () => {
  const stored = async () => (await app.database()).collection('properties');

  it('gets its summary, and goes on with its failures', async () => {
    await until(async () => (await (await stored()).countDocuments({ summary: { $exists: false } })) === 0);
    const bore = await add({ id: 'HG-200-0018' }, [reading(12.06)], 'Pin_bore_diameter');
    expect(bore).toMatchObject({ conformance: 'nonconforming', valueCount: 5 });
    expect((await evidenceOfDraft(bore)).map(({ value }) => value)).toEqual([12.07, 12.06]);
  });

  it('is judged by all its values before its summary is stored', async () => {
    const { id, message } = await add({ id: 'OLD' }, [BAND, reading(12), reading(10.5)]);
    await (
      await stored()
    ).updateOne(
      { _id: id },
      { $set: { conformance: 'conforming', needsSummary: true }, $unset: { summary: '' } },
    );
    expect(await app.admin.read(`/v1/properties/${id}`)).toMatchObject({
      conformance: 'nonconforming',
      message,
    });
  });
});

it('keeps a failure that shares its date with passes, or is followed by a pass dated in the future', async () => {
  const subject = { id: 'HOLES' };
  await add(subject, [BAND, reading(12, { createdAt: '2020-02-01' })]);
  await add(subject, [reading(10.5, { createdAt: '2020-02-01T15:00:00Z' })]);
  const view = await add(subject, [reading(10.5, { createdAt: '2999-01-01' })]);
  expect(view).toMatchObject({
    conformance: 'nonconforming',
    message: 'Bore is 12 mm, where 10 to 11 mm is required',
  });
  expect(view).not.toHaveProperty('summary');
  expect((await add(subject, [reading(10.5)])).conformance).toBe('conforming');
});

it('drafts a concession for a text, and for a reading that came with no version', async () => {
  const texts = [
    ['required', 'Pass'],
    ['measured', 'Leaks'],
  ].map(([role, text]) => ({ form: 'text', role, text }));
  expect(await evidenceOfDraft(await add({ id: 'TANK' }, texts, 'Leak_test'))).toMatchObject([
    { kind: 'state', state: 'Leak_test: Leaks' },
  ]);
  await add({ id: 'LUG' }, [reading(12)]);
  expect(await evidenceOfDraft(await add({ id: 'LUG', version: 'C' }, [BAND]))).toMatchObject([
    { value: 12 },
  ]);
});

it('reads everyday units, and refuses an ambiguous one with the way out', async () => {
  const values = [
    { form: 'limit', qualifier: 'maximum', value: 120, unit: 'kph' },
    reading(100, { unit: 'mph' }),
  ];
  expect((await add({ id: 'CAR' }, values, 'Speed')).conformance).toBe('nonconforming');
  expect(
    await app.admin.post('/v1/properties', {
      subject: { id: 'CAR' },
      property: 'Fuel',
      values: [reading(1, { unit: 'gal' })],
    }),
  ).toMatchObject({
    status: 422,
    body: { code: 'unknown_unit', detail: expect.stringContaining('write [gal_us] or [gal_br]') },
  });
});
