// Checks Part 21 text against an EXPRESS schema. It shares no code with the reader, to be an independent check.
import { readFileSync } from 'node:fs';

const namesIn = (list) => list.split(',').map((name) => name.trim());

/** `additions` adds entities to selects. */
export function readSchema(path, additions = {}) {
  const text = readFileSync(path, 'latin1')
    .replace(/\(\*.*?\*\)/gs, '')
    .replace(/--.*/g, '')
    .toLowerCase();
  const types = new Map(
    [...text.matchAll(/\btype\s+(\w+)\s*=\s*(.*?);/gs)].map(([, name, definition]) => [
      name,
      definition.trim(),
    ]),
  );
  for (const [select, entity] of Object.entries(additions))
    types.set(select, types.get(select).replace('(', `(${entity},`));
  const entities = new Map();
  for (const [, name, head, body] of text.matchAll(/\bentity\s+(\w+)(.*?);(.*?)end_entity/gs)) {
    const declared = body
      .split(/\b(?:derive|inverse|unique|where)\b/)[0]
      .split(';')
      .map((line) => /^\s*([\w\\.]+)[^:]*:\s*(optional\s+)?(.*\S)/s.exec(line))
      .filter(Boolean);
    entities.set(name, {
      abstract: /\babstract\b/.test(head),
      supertypes: namesIn(/subtype\s+of\s*\((.*?)\)/s.exec(head)?.[1] ?? '').filter(Boolean),
      attributes: declared.map(([, attribute, optional, type]) => ({
        name: attribute.replace(/.*\./, ''),
        redeclared: attribute.includes('\\'),
        optional: Boolean(optional),
        type,
      })),
    });
  }
  return { types, entities };
}

function lineage(schema, name) {
  return [
    ...new Set([
      ...schema.entities.get(name).supertypes.flatMap((supertype) => lineage(schema, supertype)),
      name,
    ]),
  ];
}

function attributesOf(schema, name) {
  const all = lineage(schema, name).flatMap((entity) => schema.entities.get(entity).attributes);
  return all
    .filter(({ redeclared }) => !redeclared)
    .map((first) => all.findLast((later) => later.redeclared && later.name === first.name) ?? first);
}

function parameters(text) {
  const stack = [[]];
  for (const [token] of text.matchAll(/'(?:[^']|'')*'|\w*\(|\)|[^,()']+/g)) {
    if (token.endsWith('(') && token[0] !== "'")
      stack.push(Object.assign([], { typed: token.slice(0, -1).toLowerCase() }));
    else if (token === ')') stack.at(-2).push(stack.pop());
    else stack.at(-1).push(token);
  }
  return stack[0][0];
}

const SIMPLE = {
  string: /^'[ -~]*'$/,
  integer: /^-?\d+$/,
  real: /^-?\d+\.\d*(E[+-]?\d+)?$/,
  number: /^-?[\d.]/,
  boolean: /^\.[TF]\.$/,
  logical: /^\.[TFU]\.$/,
};

function fits(schema, instances, value, type) {
  const aggregate = /^(set|list|bag|array)\s*(?:\[\s*(\d+)[^\]]*\])?\s*of\s+(?:unique\s+)?(.*)/s.exec(type);
  if (aggregate) {
    const distinct = aggregate[1] !== 'set' || new Set(value).size === value.length;
    return (
      Array.isArray(value) &&
      !value.typed &&
      distinct &&
      value.length >= Number(aggregate[2] ?? 0) &&
      value.every((member) => fits(schema, instances, member, aggregate[3]))
    );
  }
  const [, kind, members] = /^(select|enumeration)\b.*?\((.*)\)/s.exec(type) ?? [];
  if (kind === 'enumeration') return namesIn(members).some((name) => value === `.${name.toUpperCase()}.`);
  if (kind === 'select')
    return namesIn(members).some((name) =>
      value.typed === name
        ? fits(schema, instances, value[0], name)
        : (value.typed || /^#/.test(value)) && fits(schema, instances, value, name),
    );
  if (type in SIMPLE) return typeof value === 'string' && SIMPLE[type].test(value);
  if (schema.types.has(type)) return fits(schema, instances, value, schema.types.get(type));
  return (
    schema.entities.has(instances.get(value)?.name) &&
    lineage(schema, instances.get(value).name).includes(type)
  );
}

/** Checks entity names, attribute counts, required values, and the type of each value and reference. */
export function violations(schema, file) {
  const records = file.split('\n').flatMap((line) => [/^(#\d+)=(\w+)(\(.*\));$/.exec(line)].filter(Boolean));
  if (records.length === 0 || records.length !== file.match(/^#/gm).length)
    return ['not every record could be parsed'];
  const instances = new Map(
    records.map(([, id, name, rest]) => [id, { name: name.toLowerCase(), values: parameters(rest) }]),
  );
  return [...instances].flatMap(([id, { name, values }]) => {
    if (schema.entities.get(name)?.abstract !== false) return [`${id}: there can be no instance of ${name}`];
    const attributes = attributesOf(schema, name);
    if (attributes.length !== values.length)
      return [`${id} ${name}: ${values.length} values for ${attributes.length} attributes`];
    return attributes
      .filter(
        ({ optional, type }, at) =>
          !(values[at] === '$' ? optional : fits(schema, instances, values[at], type)),
      )
      .map((attribute) => `${id} ${name}.${attribute.name} is no ${attribute.type}`);
  });
}
