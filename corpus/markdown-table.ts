/** Prints a table a row at a time, as slow results come, in a form that can be pasted into the docs. */
export function startTable(headings: readonly string[], labels: readonly string[]): (cells: string[]) => void {
  const widths = headings.map((heading) => Math.max(heading.length, 11));
  widths[0] = Math.max(...[headings[0], ...labels].map((label) => label.length));
  const printRow = (cells: readonly string[]): void => {
    const padded = cells.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i])));
    console.log(`| ${padded.join(' | ')} |`);
  };
  printRow(headings);
  printRow(widths.map((width, i) => (i === 0 ? '-' : ':').padStart(width, '-')));
  return printRow;
}
