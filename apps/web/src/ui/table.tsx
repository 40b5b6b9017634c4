import type { ReactNode } from 'react';

interface Props<Row> {
  readonly rows: readonly Row[];
  /** The cell renderer of each column, by heading. */
  readonly columns: Readonly<Record<string, (row: Row) => ReactNode>>;
}

/** On a phone each row becomes a block, with the headings beside its cells. */
export function Table<Row>({ rows, columns }: Props<Row>): ReactNode {
  const keyOf = (row: Row, at: number): string =>
    row instanceof Object && 'id' in row ? String(row.id) : String(at);
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={keyOf(row, at)}>
            {Object.entries(columns).map(([heading, cell]) => (
              <td key={heading} data-heading={heading}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
