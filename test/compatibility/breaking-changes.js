const UPPER_BOUNDS = ['maximum', 'maxLength', 'maxItems'];
const LOWER_BOUNDS = ['minimum', 'minLength', 'minItems'];

/** Compares two releases' schemas. What clients send may only widen; what they read may only narrow, or gain fields. An enum that is marked as extensible may gain values. */
class Comparison {
  #visited = new Set();

  constructor(released, current) {
    Object.assign(this, { released, current });
  }

  breaks(was, now, sent, at) {
    if (was.$ref && now.$ref) {
      const pair = [was.$ref, now.$ref, sent].join();
      if (this.#visited.has(pair)) return [];
      this.#visited.add(pair);
      const found = this.#resolvedBreaks(was, now, sent, at);
      // An incompatible pair must be reported again when another union member or route refers to it.
      if (found.length > 0) this.#visited.delete(pair);
      return found;
    }
    return this.#resolvedBreaks(was, now, sent, at);
  }

  #resolvedBreaks(was, now, sent, at) {
    const [earlier, later] = [choicesIn(was, this.released), choicesIn(now, this.current)];
    const [narrow, wide] = sent ? [earlier, later] : [later, earlier];
    return narrow.flatMap((one) => {
      const tries = wide.map((other) =>
        sent ? this.#plainBreaks(one, other, sent, at) : this.#plainBreaks(other, one, sent, at),
      );
      return tries.toSorted((first, second) => first.length - second.length)[0];
    });
  }

  #plainBreaks(was, now, sent, at) {
    const [narrow, wide] = sent ? [was, now] : [now, was];
    const valuesOf = (schema) => schema.enum ?? ('const' in schema ? [schema.const] : undefined);
    const found = [];
    if (wide.type && wide.type !== narrow.type && !(wide.type === 'number' && narrow.type === 'integer'))
      found.push(`${at} has another type`);
    const mayGrow = !sent && now['x-extensible-enum'] === true;
    if (!mayGrow && valuesOf(wide) && !valuesOf(narrow)?.every((value) => valuesOf(wide).includes(value)))
      found.push(`${at} has other values`);
    if (sent) {
      const tighter = [
        ...UPPER_BOUNDS.filter((bound) => now[bound] < (was[bound] ?? Infinity)),
        ...LOWER_BOUNDS.filter((bound) => now[bound] > (was[bound] ?? -Infinity)),
        ...['pattern', 'format', 'additionalProperties'].filter(
          (rule) => rule in now && JSON.stringify(now[rule]) !== JSON.stringify(was[rule]),
        ),
      ];
      found.push(...tighter.map((rule) => `${at} has a stricter ${rule}`));
    }
    for (const name of wide.required ?? [])
      if (!narrow.required?.includes(name))
        found.push(`${at}.${name} ${sent ? 'must now be given' : 'may now be missing'}`);
    for (const [name, field] of Object.entries(was.properties ?? {}))
      found.push(
        ...(now.properties?.[name]
          ? this.breaks(field, now.properties[name], sent, `${at}.${name}`)
          : [`${at}.${name} is gone`]),
      );
    if (was.items) found.push(...this.breaks(was.items, now.items ?? {}, sent, `${at}[]`));
    for (const [n, part] of (was.allOf ?? []).entries())
      found.push(...this.breaks(part, now.allOf?.[n] ?? {}, sent, at));
    return found;
  }
}

function choicesIn(schema, document) {
  if (schema.$ref) return choicesIn(document.components.schemas[schema.$ref.split('/').at(-1)], document);
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return (schema.anyOf ?? schema.oneOf)?.flatMap((one) => choicesIn(one, document)) ?? [schema];
}

/** Lists each schema in an OpenAPI or AsyncAPI document by name, with whether the client sends it. */
function contractsIn({ paths = {}, channels = {}, operations }) {
  const contracts = new Map();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { parameters, requestBody, responses, description = '' }] of Object.entries(
      methods,
    )) {
      const route = `${method.toUpperCase()} ${path}`;
      const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
      contracts.set(`${route} parameters`, [
        { properties, required: parameters.filter(({ required }) => required).map(({ name }) => name) },
        true,
      ]);
      contracts.set(`${route} roles`, [description ? { enum: description.match(/\w+(?=[,.])/g) } : {}, true]);
      for (const [type, { schema }] of Object.entries(requestBody?.content ?? {}))
        contracts.set(`${route} body ${type}`, [schema, true]);
      for (const [status, { content = { '': { schema: {} } } }] of Object.entries(responses))
        for (const [type, { schema }] of Object.entries(content))
          contracts.set(`${route} ${status} ${type}`, [schema, false]);
    }
  }
  for (const [name, { address, messages }] of Object.entries(channels))
    for (const [type, { payload }] of Object.entries(messages))
      contracts.set(`${address} ${type}`, [payload, `receive-${name}` in operations]);
  return contracts;
}

export function breakingChanges(released, current) {
  const [comparison, kept] = [new Comparison(released, current), contractsIn(current)];
  return [...contractsIn(released)].flatMap(([name, [schema, sent]]) =>
    kept.has(name) ? comparison.breaks(schema, kept.get(name)[0], sent, name) : `${name} is gone`,
  );
}
