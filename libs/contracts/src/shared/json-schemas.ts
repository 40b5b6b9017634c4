import { z } from 'zod';

/** Turns zod schemas into JSON Schema, gathering those that have an id under `components/schemas`. */
export class JsonSchemas {
  readonly components: Record<string, unknown> = {};

  /** What a request may hold differs from what comes out of it, so a shape that is read gets a name of its own. */
  of(schema: z.ZodType, io: 'input' | 'output'): Record<string, unknown> {
    const suffix = io === 'input' ? 'Input' : '';
    const generated = z.toJSONSchema(z.object({ root: schema }), {
      io,
      unrepresentable: 'any',
      override: openToNewFields(io),
    });
    const text = JSON.stringify(generated).replace(
      /"#\/\$defs\/(\w+)"/g,
      `"#/components/schemas/$1${suffix}"`,
    );
    const { $defs = {}, properties } = JSON.parse(text) as {
      $defs?: Record<string, unknown>;
      properties: { root: Record<string, unknown> };
    };
    for (const [name, definition] of Object.entries($defs)) this.components[`${name}${suffix}`] = definition;
    return properties.root;
  }
}

/** Later releases add fields to what they answer, so no answer may be described as closed. */
function openToNewFields(
  io: 'input' | 'output',
): (context: { jsonSchema: z.core.JSONSchema.BaseSchema }) => void {
  return ({ jsonSchema }) => {
    delete jsonSchema.id;
    if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
  };
}
