import { addValues, assessProperties } from '../index.js';

export const NOW = '2026-06-15T12:00:00Z';
export const PART = { type: 'product', id: 'P-1', version: null, name: null };

const described = (role, createdAt, more) => ({ role, unit: 'mm', createdAt, ...more });
export const range = (lower, upper, createdAt = '2026-01-01', more = {}) => ({
  form: 'range',
  lower,
  upper,
  ...described('required', createdAt, more),
});
export const limit = (qualifier, value, createdAt = '2026-01-01', more = {}) => ({
  form: 'limit',
  qualifier,
  value,
  ...described('required', createdAt, more),
});
export const reading = (value, createdAt = '2026-02-01', more = {}) => ({
  form: 'numeric',
  value,
  ...described('actual', createdAt, more),
});
export const text = (role, text, createdAt = '2026-02-01') => ({ form: 'text', role, text, createdAt });
export const undated = (value) => ({ ...value, createdAt: undefined });

/** A property after some requests, each of which is a list of values. */
export const propertyAfter = (requests, subject = PART, property = 'Bore') =>
  requests.reduce((before, values) => addValues(before, { subject, property, values }, NOW).property, null);

export const assess = (property, now = NOW) => assessProperties([property], property.subject, now)[0];
