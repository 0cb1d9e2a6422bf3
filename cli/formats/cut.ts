/** The answers to `why --cut` and `why --without`. */
import type { Loss } from '../../analyzer/queries/cut/loss.ts';
import type { Cut, CutItem } from '../../analyzer/queries/cut.ts';
import type { Explanation } from '../../analyzer/queries/why/explanation.ts';
import { groupBy } from '../../model/collections.ts';
import { readableMethod } from '../../model/readable.ts';
import type { Subject } from '../../model/subject.ts';
import { type ChainFormat, describePlace } from './chain.ts';
import { bold, cyan, dim, green, yellow } from './style.ts';
import { count, formatBytes, formatList, formatNumber, indent, paragraphs, wrap } from './text.ts';
import { formatStatements } from './why.ts';

/** Losing no more than these is no reason to look for another cut, however small the program. */
const FEW_METHODS = 50;

export interface CutReport {
  readonly subject: Subject;
  readonly cut: Cut;
  readonly near: boolean;
  readonly loss: Loss;
  /** Why the subject is in the image that is left, when the cut has not dropped it. */
  readonly remaining?: Explanation;
}

export function describeLoss({ fileBytes = 0, classes, methods, modules, application: { lost, of } }: Loss): string {
  const code = `${count(classes, 'class', 'classes')} and ${count(methods, 'method')}`;
  const losses = [
    ...(classes > 0 || methods > 0
      ? [`the image loses ${code} (${formatNumber(lost)} of the ${formatNumber(of)} outside the JDK)`]
      : []),
    ...(fileBytes > 0 ? [`the executable shrinks by ${formatBytes(fileBytes)}`] : []),
    ...(modules.length > 0 ? [`the layer loses ${formatList(modules, 8)}`] : []),
  ];
  return losses.join(', and ') || 'the image loses no class, method or module';
}

export function formatCut(
  { subject, cut: { outcome, items }, near, loss, remaining }: CutReport,
  format: ChainFormat,
): string[] {
  const name = `${subject.kind} ${subject.kind === 'method' ? readableMethod(subject.name) : subject.name}`;
  const prose = (text: string): string[] => wrap(text, format.columns ?? Number.POSITIVE_INFINITY);
  const why = formatStatements(remaining?.reasons ?? [], format);
  if (outcome === 'impossible') {
    return paragraphs([bold(yellow(`Found no calls or metadata outside the JDK whose removal drops ${name}.`))], why);
  }
  const these = items.length === 1 ? 'this' : `these ${items.length}`;
  if (outcome === 'kept') {
    const headline = bold(yellow(`Found no cut that drops ${name}. It stays even without ${these}:`));
    return paragraphs([headline], formatItems(items, format), why);
  }
  const isDrastic = !near && loss.application.lost > Math.max(FEW_METHODS, loss.application.of / 10);
  return paragraphs(
    [bold(green(`To drop ${name}, remove ${these}:`))],
    formatItems(items, format),
    prose(`Checked by analysing again: it is gone. In all, ${describeLoss(loss)}.`),
    isDrastic ? prose('--near cuts right where it is used, which may take more edits and lose less.') : [],
  );
}

/** Grouped by JAR, and the entries of one file under its name. */
function formatItems(items: readonly CutItem[], { cwd }: ChainFormat): string[] {
  const headingOf = ({ removal, source }: CutItem): string =>
    removal.kind === 'entry' && !removal.place.argument
      ? describePlace({ file: removal.place.file, entry: removal.place.entry }, cwd)
      : (source ?? 'the options');
  return [...groupBy(items, headingOf)].flatMap(([heading, group]) =>
    indent([bold(heading), ...indent(group.flatMap((item) => formatItem(item, cwd)))]),
  );
}

/** The class that stands for a lambda has no name that its author would know. */
function describeCaller(method: string): string {
  const [host, lambda] = method.split('$$Lambda/');
  return lambda === undefined ? readableMethod(method) : `a lambda or a method reference of ${host}`;
}

export function formatItem({ removal, file, line, names }: CutItem, cwd: string | undefined): string[] {
  switch (removal.kind) {
    case 'call': {
      const { caller, callee } = removal;
      const what = callee.endsWith('#<init>')
        ? `${cyan('the creation of')} ${callee.slice(0, callee.indexOf('#'))}`
        : `${cyan('the call of')} ${readableMethod(callee)}`;
      return [what, `  in ${describeCaller(caller)}  ${dim(file && line ? `${file}:${line}` : '')}`.trimEnd()];
    }
    case 'entry': {
      const { place } = removal;
      if (place.argument) return [`${cyan('the option')} ${describePlace(place, cwd)}`];
      return [`${cyan('the entry for')} ${names}  ${dim(place.line ? `line ${place.line}` : '')}`.trimEnd()];
    }
    case 'requires':
      return [`${cyan('the clause')} requires ${removal.name}`, `  in the module-info.java of ${removal.module}`];
    default:
      return [`${cyan(`the ${removal.kind === 'provider' ? 'service provider' : removal.kind}`)} ${removal.name}`];
  }
}
