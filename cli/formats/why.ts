/** An explanation as text. It needs no Node, for the report. */
import type { Explanation, Fix, Statement } from '../../analyzer/queries/why/explanation.ts';
import { formatSubject } from '../../model/subject.ts';
import { type ChainFormat, describePlace, formatChain } from './chain.ts';
import { shortPath } from './diagnostic.ts';
import { bold, dim, green, type Style, yellow } from './style.ts';
import { indent, MAX_COLUMNS, paragraphs, wrap } from './text.ts';

const STATUS_STYLES: Readonly<Record<Explanation['status'], Style>> = { in: green, out: yellow, unknown: yellow };
const MAX_SUGGESTIONS = 12;

export function formatExplanation(explanation: Explanation, format: ChainFormat = {}): string[] {
  const { status, summary, reasons, fixes, suggestions } = explanation;
  const meant = suggestions.slice(0, MAX_SUGGESTIONS).map(formatSubject);
  const more = suggestions.length > meant.length ? [dim(`and ${suggestions.length - meant.length} more`)] : [];
  return paragraphs(
    [bold(STATUS_STYLES[status](summary))],
    formatStatements(reasons, format),
    ...fixes.map((fix, index) => formatFix(fix, index === 0 ? 'Fix:' : 'Or:', format)),
    meant.length > 0 ? ['Did you mean:', ...indent([...meant, ...more])] : [],
  );
}

/** Plain sentences stay together, and one with a chain is a paragraph. */
export function formatStatements(statements: readonly Statement[], format: ChainFormat): string[] {
  const blocks: string[][] = [[]];
  for (const { message, place, chain } of statements) {
    const sentence = (end: string): string[] => wrap(message + end, format.columns ?? MAX_COLUMNS);
    const where = place ? indent([dim(describePlace(place, format.cwd))]) : [];
    if (chain?.length) blocks.push([...sentence(':'), ...where, ...indent(formatChain(chain, format))], []);
    else blocks[blocks.length - 1].push(...sentence(place ? ':' : '.'), ...where);
  }
  return paragraphs(...blocks);
}

function formatFix({ message, add, metadata, files }: Fix, label: string, { cwd }: ChainFormat): string[] {
  const flags = add
    ? [
        add
          .map((argument) => shellWord(argument.replace(/(?<==).*/, (path) => (cwd ? shortPath(path, cwd) : path))))
          .join(' '),
      ]
    : [];
  const contents = Object.entries(files ?? (metadata ? { 'reachability-metadata.json': metadata } : {}));
  const body = [
    ...flags,
    ...contents.flatMap(([name, content]) => [dim(`in META-INF/native-image/${name}:`), JSON.stringify(content)]),
  ];
  return [`${bold(label)} ${message}${body.length > 0 ? ':' : '.'}`, ...indent(body)];
}

function shellWord(argument: string): string {
  return /^[\w@%+=:,./-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}
