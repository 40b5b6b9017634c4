export interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly description?: string;
}

/** A JSON Schema written as a TypeScript type, which is far shorter to read. */
export function schemaText(schema: Schema, indent = ''): string {
  const joined = (members: readonly Schema[], by: string): string =>
    [...new Set(members.map((one) => schemaText(one, indent)))].join(by);
  const choices = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return schema.$ref.split('/').at(-1) ?? '';
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (choices) return joined(choices, ' | ');
  if (schema.allOf) return joined(schema.allOf, ' & ');
  if (schema.items) return `Array<${schemaText(schema.items, indent)}>`;
  if (!schema.properties) return [schema.type ?? 'unknown'].flat().join(' | ');
  const fields = Object.entries(schema.properties).map(
    ([name, field]) =>
      `${indent}  ${name}${schema.required?.includes(name) ? '' : '?'}: ${schemaText(field, `${indent}  `)}${field.description ? `  // ${field.description}` : ''}\n`,
  );
  return `{\n${fields.join('')}${indent}}`;
}
