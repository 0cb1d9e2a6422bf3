import type { ComponentChildren, VNode } from 'preact';
import { Paged } from './paged.tsx';

export interface Column<Row> {
  readonly heading: string;
  readonly class?: 'number' | 'name' | 'remark';
  cell(row: Row): ComponentChildren;
}

interface Props<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly size?: number;
}

export function Table<Row>({ label, columns, rows, size = 25 }: Props<Row>): VNode {
  return (
    <Paged items={rows} size={size}>
      {(shown) => (
        <div class="scrolls">
          <table aria-label={label}>
            <thead>
              <tr>
                {columns.map((column) => (
                  <th key={column.heading} class={column.class}>
                    {column.heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {shown.map((row, index) => (
                <tr key={index}>
                  {columns.map((column) => (
                    <td key={column.heading} class={column.class}>
                      {column.cell(row)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Paged>
  );
}

/** A bar with its percentage. */
export function Share({ part, whole }: { part: number; whole: number }): VNode {
  const percent = whole === 0 ? 0 : (100 * part) / whole;
  return (
    <span class="share">
      <span class="bar">
        <span style={{ width: `${percent}%` }} />
      </span>
      <span>{percent > 0 && percent < 1 ? '<1' : Math.round(percent)}%</span>
    </span>
  );
}
