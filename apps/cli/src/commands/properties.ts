import { hash } from 'node:crypto';
import { IANAZone } from 'luxon';
import pLimit from 'p-limit';
import { validateProperty } from '#contracts';
import { describeValue, itemLabel, type PropertyDraft, type PropertyView, type Value } from '#domain';
import { loadCsvReader, type CsvOptions } from '#exchange';
import { ApiError, path, type ApiClient } from '../client/api.js';
import { connect, type ClientOptions } from '../client/connect.js';
import { EXIT, CliError } from '../cli-error.js';
import { readBytes, checkEncoding } from '../files.js';
import { propertyTable } from '../output/property-table.js';
import { pluralize, json, escapeControls, print, table, printToStderr } from '../output/terminal.js';

const VALUES_PER_REQUEST = 500;
const MAX_ERRORS_SHOWN = 20;

export async function showProperties(
  subject: string,
  options: ClientOptions & { version?: string },
): Promise<void> {
  const items = await connect(options).list<PropertyView>('/v1/properties', {
    subject,
    version: options.version,
  });
  print(
    options.json
      ? json({ items, next: null })
      : items.length === 0
        ? `${escapeControls(subject)} has no properties.`
        : propertyTable(items),
  );
}

export async function showValues(
  propertyId: string,
  options: ClientOptions & { from?: string; to?: string },
): Promise<void> {
  const rows: string[][] = [];
  for await (const value of connect(options).iterate<Value>(path`/v1/properties/${propertyId}/values`, {
    from: options.from,
    to: options.to,
  })) {
    if (options.json) print(json(value));
    else
      rows.push(
        [value.createdAt ?? '', value.role ?? '', describeValue(value), value.creator ?? ''].map(
          escapeControls,
        ),
      );
  }
  if (!options.json) print(table(['Created', 'Role', 'Value', 'Creator'], rows));
}

export async function addReading(
  subject: string,
  property: string,
  value: string,
  unit: string | undefined,
  options: ClientOptions & { version?: string; at?: string },
): Promise<void> {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value))
    throw new CliError(`'${value}' is not a number with a decimal point.`, EXIT.usage);
  const values = [{ form: 'numeric', role: 'actual', value: Number(value), unit, createdAt: options.at }];
  const added = await connect(options).send<PropertyView>('POST', '/v1/properties', {
    subject: { id: subject, version: options.version },
    property,
    values,
  });
  print(options.json ? json(added) : propertyTable([added]));
}

export interface CsvImportOptions extends ClientOptions, Omit<CsvOptions, 'decimal' | 'validate'> {
  decimal?: 'point' | 'comma';
  dryRun?: boolean;
}

export async function importValues(file: string, options: CsvImportOptions): Promise<void> {
  checkEncoding(options.encoding);
  if (options.timeZone !== undefined && !IANAZone.isValidZone(options.timeZone))
    throw new CliError(`'${options.timeZone}' is not a time zone such as Europe/Berlin.`, EXIT.usage);
  const bytes = await readBytes(file);
  const { readValues } = await loadCsvReader();
  const { properties, errors, notes } = readValues(bytes, {
    ...options,
    validate: validateProperty,
    decimal: options.decimal && (options.decimal === 'point' ? '.' : ','),
  });
  for (const line of [...notes, ...errors.slice(0, MAX_ERRORS_SHOWN).map((error) => `${file}: ${error}`)])
    printToStderr(escapeControls(line));
  if (errors.length > 0) throw new CliError(`${pluralize(errors.length, 'error')}, so nothing was imported.`);
  const values = pluralize(
    properties.reduce((sum, property) => sum + property.values.length, 0),
    'value',
  );
  if (options.dryRun) {
    const rows = properties.flatMap((one) =>
      one.values.map((value) =>
        [
          itemLabel(one.subject),
          one.property,
          value.role ?? '',
          describeValue(value),
          value.createdAt ?? '',
        ].map(escapeControls),
      ),
    );
    return print(
      options.json
        ? json({ items: properties, next: null })
        : `${table(['Subject', 'Property', 'Role', 'Value', 'Created'], rows)}\n\n${values} would be imported.`,
    );
  }
  const api = connect(options);
  const fileHash = hash('sha256', bytes);
  const items = (await pLimit(16).map(properties, (draft) => sendValues(api, draft, fileHash))).flat();
  print(options.json ? json({ items, next: null }) : `${propertyTable(items)}\n\n${values} imported.`);
}

/**
 * Sends a property's values in order, since the last undated value counts as the latest. The idempotency keys
 * are derived from the file, so importing it again adds nothing.
 */
async function sendValues(api: ApiClient, draft: PropertyDraft, fileHash: string): Promise<PropertyView[]> {
  let latest: PropertyView[] = [];
  for (let from = 0; from < draft.values.length; from += VALUES_PER_REQUEST) {
    const body = { ...draft, values: draft.values.slice(from, from + VALUES_PER_REQUEST) };
    const key = hash('sha256', JSON.stringify([fileHash, from, body]));
    latest = [
      await api.send<PropertyView>('POST', '/v1/properties', body, key).catch((error: unknown) => {
        throw error instanceof ApiError
          ? new CliError(`${draft.property} of ${itemLabel(draft.subject)}: ${error.message}`)
          : error;
      }),
    ];
  }
  return latest;
}
