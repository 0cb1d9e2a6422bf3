/** Edits of literals that keep every comment, and whatever the user computes. */
import { type ArrayLiteralExpression, Node, type SourceFile } from 'ts-morph';

type Literal = string | readonly Literal[];

interface Row {
  /** Undefined for an element that is not a literal, and for the comments at the end. */
  readonly value?: Literal;
  readonly code?: string;
  readonly above: readonly string[];
  readonly beside: string[];
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

export function readLiteral(node: Node): Literal | undefined {
  if (Node.isStringLiteral(node) || Node.isNoSubstitutionTemplateLiteral(node)) return node.getLiteralValue();
  const values = Node.isArrayLiteralExpression(node) ? node.getElements().map(readLiteral) : [undefined];
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** In the quotes that the file's imports use. */
export function literalOf(value: Literal, source: SourceFile): string {
  if (typeof value !== 'string') return `[${value.map((each) => literalOf(each, source)).join(', ')}]`;
  const json = JSON.stringify(value);
  const doubleQuoted = source.getImportDeclarations().at(0)?.getModuleSpecifier().getText().startsWith('"');
  return doubleQuoted || /['"]/.test(value) ? json : `'${json.slice(1, -1)}'`;
}

export function setValue(node: Node | undefined, value: string): void {
  const old = node && readLiteral(node);
  if (node && old !== undefined && old !== value) node.replaceWithText(literalOf(value, node.getSourceFile()));
}

export function setList(node: Node | undefined, values: readonly Literal[]): void {
  if (!Node.isArrayLiteralExpression(node)) return;
  const old = rowsOf(node);
  if (
    same(
      old.flatMap(({ value }) => (value === undefined ? [] : [value])),
      values,
    )
  )
    return;
  const rows = values.map((value): Row => {
    const index = old.findIndex((row) => same(row.value, value));
    return index < 0
      ? { code: literalOf(value, node.getSourceFile()), above: [], beside: [] }
      : old.splice(index, 1)[0];
  });
  const remains = old.map(
    (row): Row => (row.value === undefined ? row : { above: [...row.above, ...row.beside], beside: [] }),
  );
  const lines = [...rows, ...remains].flatMap(({ code, above, beside }) =>
    code === undefined ? above : [...above, [`${code},`, ...beside].join(' ')],
  );
  node.replaceWithText((writer) => {
    writer.write('[');
    if (lines.length > 0) writer.indent(() => void writer.write(lines.join('\n')));
    writer.write(']');
  });
}

/** A comment belongs to the element on its line, or else to the next one. */
function rowsOf(list: ArrayLiteralExpression): Row[] {
  const text = list.getSourceFile().getFullText();
  const rows: Row[] = [];
  let from = list.getStart() + 1;
  for (const element of [...list.getElements(), undefined]) {
    const gap = text.slice(from, element?.getStart() ?? list.getEnd() - 1);
    const above: string[] = [];
    for (const { 0: comment, index } of gap.matchAll(COMMENT)) {
      const previous = gap.slice(0, index).includes('\n') ? undefined : rows.at(-1);
      (previous?.beside ?? above).push(comment);
    }
    rows.push({ value: element && readLiteral(element), code: element?.getText(), above, beside: [] });
    from = element?.getEnd() ?? from;
  }
  return rows;
}

function same(a: Literal | undefined, b: Literal): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
