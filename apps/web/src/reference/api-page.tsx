import type { ReactNode } from 'react';
import { useApiQuery } from '../api/queries.js';
import { Card, Loaded, Page } from '../ui/page.js';
import { schemaText, type Schema } from './schema-text.js';

type Content = { content?: Record<string, { schema: Schema }> };

interface Operation {
  readonly summary: string;
  readonly description?: string;
  readonly tags: [string];
  readonly parameters: { name: string; in: string; required: boolean; schema: Schema }[];
  readonly requestBody?: Content;
  readonly responses: Record<string, Content>;
}

interface ApiDocument {
  readonly paths?: Record<string, Record<string, Operation>>;
  readonly channels?: Record<
    string,
    { address: string; description: string; messages: Record<string, { payload: Schema }> }
  >;
  readonly components: { schemas: Record<string, Schema> };
}

function Entry({ name, summary, text }: { name: string; summary?: string; text: string }): ReactNode {
  return (
    <details>
      <summary>
        <code>{name}</code> <span className="quiet">{summary}</span>
      </summary>
      <pre>{text}</pre>
    </details>
  );
}

function operationText({ description, parameters, requestBody, responses }: Operation): string {
  const bodyOf = ({ content = {} }: Content): string =>
    Object.entries(content)
      .map(([type, { schema }]) => `${type} ${schemaText(schema)}`)
      .join('');
  return [
    description ?? 'Open to all.',
    ...parameters.map(
      ({ name, in: place, required, schema }) =>
        `${place} ${name}${required ? '' : '?'}: ${schemaText(schema)}${schema.description ? `  // ${schema.description}` : ''}`,
    ),
    ...(requestBody ? [`body: ${bodyOf(requestBody)}`] : []),
    ...Object.entries(responses).map(([status, response]) => `${status}: ${bodyOf(response)}`),
  ].join('\n');
}

function Document({ paths = {}, channels = {}, components }: ApiDocument): ReactNode {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      name: `${method.toUpperCase()} ${path}`,
      ...operation,
    })),
  );
  return (
    <>
      {[...new Set(operations.map(({ tags }) => tags[0]))].map((tag) => (
        <Card key={tag} title={tag}>
          {operations
            .filter(({ tags }) => tags[0] === tag)
            .map((one) => (
              <Entry key={one.name} {...one} text={operationText(one)} />
            ))}
        </Card>
      ))}
      {Object.values(channels).map(({ address, description, messages }) => (
        <Card key={address} title={`Kafka: ${address}`}>
          <p>{description}</p>
          {Object.entries(messages).map(([name, { payload }]) => (
            <Entry key={name} name={name} text={schemaText(payload)} />
          ))}
        </Card>
      ))}
      <Card title={operations.length > 0 ? 'Types of the HTTP API' : 'Types of the messages'}>
        {Object.entries(components.schemas).map(([name, schema]) => (
          <Entry key={name} name={name} text={schemaText(schema)} />
        ))}
      </Card>
    </>
  );
}

export function ApiPage(): ReactNode {
  const documents = [useApiQuery('openApi'), useApiQuery('asyncApi')];
  return (
    <Page
      title="API"
      lead="Every route and topic."
      actions={
        <>
          <a className="button" href="/openapi.json">
            OpenAPI
          </a>
          <a className="button" href="/asyncapi.json">
            AsyncAPI
          </a>
        </>
      }
    >
      {documents.map((query, at) => (
        <Loaded key={at} from={query}>
          {(described) => <Document {...(described as ApiDocument)} />}
        </Loaded>
      ))}
    </Page>
  );
}
