import { decodeEvent } from './cloud-event.js';

const attributes = { specversion: '1.0', id: '1', source: 'erp', type: 'submitted' };
const headers = Object.fromEntries(Object.entries(attributes).map(([name, text]) => [`ce_${name}`, text]));
const data = { approver: 'Ærø' };
/** The schema id 456 holds a byte that is not UTF-8. */
const framed = (payload: string): Buffer =>
  Buffer.concat([Buffer.from([0, 0, 0, 1, 200]), Buffer.from(payload)]);

describe("a Schema Registry's frame", () => {
  it('is read in structured mode', () => {
    expect(decodeEvent(framed(JSON.stringify({ ...attributes, data })), {})).toMatchObject({ id: '1', data });
  });

  it('is read in binary mode', () => {
    expect(decodeEvent(framed(` ${JSON.stringify(data)}`), headers)).toMatchObject({ id: '1', data });
  });

  it.each([
    ['\u0006abc', /schema 456.*Avro/],
    ['{"half', /not JSON/],
  ])('is refused around %j', (payload, reason) => {
    expect(() => decodeEvent(framed(payload), headers)).toThrow(reason);
  });
});
