/** The layout that all text output shares. */
import { agreeing, listed } from '../../model/wording.ts';
import { widthOf } from './style.ts';

/** The width of text where none is known, and the most that a wider terminal gets. */
export const MAX_COLUMNS = 120;

export function formatNumber(value: number): string {
  // `toLocaleString` would load ICU's data, which takes longer than printing a summary.
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `count(2, 'class', 'classes')` is `2 classes`. */
export function count(value: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(value)} ${agreeing(value, singular, plural)}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** With its sign: `+1.8 MB`. */
export function formatByteChange(bytes: number): string {
  return `${bytes < 0 ? '-' : '+'}${formatBytes(Math.abs(bytes))}`;
}

/** All of them, unless there is a limit. */
export function formatList(items: readonly string[], limit = Number.POSITIVE_INFINITY): string {
  return listed(items, limit);
}

export function indent(lines: readonly string[], depth = 2): string[] {
  return lines.map((line) => (line === '' ? '' : ' '.repeat(depth) + line));
}

/** Joins the blocks that are not empty, with a blank line between them. */
export function paragraphs(...blocks: (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index === 0 ? block : ['', ...block]));
}

/** Lines up the columns. `alignment` has `l` (the default) or `r` for each. A cell over `maxWidth` juts out. */
export function table(
  rows: readonly (readonly string[])[],
  alignment = '',
  maxWidth = Number.POSITIVE_INFINITY,
): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) {
      const width = widthOf(cell);
      widths[column] = Math.max(widths[column] ?? 0, width > maxWidth ? 0 : width);
    }
  }
  const pad = (cell: string, column: number): string => {
    const space = ' '.repeat(Math.max(0, widths[column] - widthOf(cell)));
    return alignment[column] === 'r' ? space + cell : cell + space;
  };
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** Breaks at spaces only, so that names and flags can be copied whole. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf(lines[last]) + 1 + widthOf(word) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
