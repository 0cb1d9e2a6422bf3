const NARROWEST = 11;

/**
 * Prints the head of a table that can be pasted into the docs, and gives the function that prints a row. The columns
 * fit the rows in `samples`, which may be incomplete when results are slow to come.
 */
export function startTable(
  headings: readonly string[],
  samples: readonly (readonly string[])[],
): (cells: readonly string[]) => void {
  const widths = headings.map((_, i) =>
    Math.max(NARROWEST, ...[headings, ...samples].map((row) => row[i]?.length ?? 0)),
  );
  const printRow = (cells: readonly string[]): void => {
    const padded = cells.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])));
    console.log(`| ${padded.join(' | ')} |`);
  };
  printRow(headings);
  printRow(widths.map((width, i) => (i === 0 ? '-' : ':').padStart(width, '-')));
  return printRow;
}
