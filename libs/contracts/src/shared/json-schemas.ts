import { z } from 'zod';

/** Turns zod schemas into JSON Schema, gathering those that have an id under `components/schemas`. */
export class JsonSchemas {
  readonly components: Record<string, unknown> = {};

  /**
   * Converts one schema. Defaults and transforms make input differ from output, so input schemas get the
   * suffix `Input`.
   */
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

/** Removes `additionalProperties: false` from response schemas, since later releases may add fields. */
function openToNewFields(
  io: 'input' | 'output',
): (context: { jsonSchema: z.core.JSONSchema.BaseSchema }) => void {
  return ({ jsonSchema }) => {
    delete jsonSchema.id;
    if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
  };
}
