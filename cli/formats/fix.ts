/** What `fix` added and why, what that adds to the image, and what is left for the user. */
import { mergedMetadata } from '../../analyzer/findings/merged-metadata.ts';
import type { FixPlan } from '../../analyzer/fix.ts';
import { ownersIn } from '../../analyzer/image/owners.ts';
import type { CheckedFinding } from '../../analyzer/queries/check.ts';
import { canBreak } from '../../analyzer/queries/outlook.ts';
import { type Size, summarize, weightOf } from '../../analyzer/queries/summary.ts';
import type { Edit } from '../../analyzer/store/metadata-folder.ts';
import { groupBy } from '../../model/collections.ts';
import type { Finding, ReflectionItem } from '../../model/finding.ts';
import { classOfName, parseMethod } from '../../model/names.ts';
import { agreeing } from '../../model/wording.ts';
import type { CheckFormat } from './check/problems.ts';
import { formatOutlook } from './check/verdict.ts';
import { formatDiagnostic, shortPath, shortPlace } from './diagnostic.ts';
import { bold, dim } from './style.ts';
import { count, formatBytes, formatList, indent, paragraphs, table } from './text.ts';

export interface FixReport {
  readonly plan: FixPlan;
  readonly folder: string;
  /** One for each file. */
  readonly metadata: readonly Edit<unknown>[];
  readonly properties: Edit<string>;
  readonly dryRun: boolean;
  /** The findings that remain. */
  readonly left: readonly CheckedFinding[];
}

const SHOWN = { members: 3, remaining: 10 };
/** What needs something is named as at the start of a sentence. */
const SENTENCE_START = /^(The|A|Reflection) /;
const NAME_WIDTH = 60;

export function formatFixReport(report: FixReport, format: CheckFormat): string[] {
  const { plan, metadata, properties, dryRun, left } = report;
  const heading = ({ file, added }: Edit<unknown>, one: string, many: string): string =>
    bold(`${dryRun ? 'Would add' : 'Added'} ${count(added.length, one, many)} to ${shortPath(file, format.cwd)}`);
  const headings = metadata.filter(({ added }) => added.length > 0).map((edit) => heading(edit, 'entry', 'entries'));
  const hasAdded = headings.length + properties.added.length > 0;
  const optionRows = properties.added.map((option) => {
    const causes = plan.cured.filter(({ options }) => options?.includes(option));
    return [
      option,
      dim(
        `for ${formatList(
          causes.map(({ subject }) => subject),
          SHOWN.members,
        )}, ${siteOf(causes[0], format)}`,
      ),
    ];
  });
  return paragraphs(
    headings.length > 0 ? [...headings, ...indent(formatEntries(plan, format))] : [],
    optionRows.length > 0 ? [heading(properties, 'option', 'options'), ...indent(table(optionRows))] : [],
    hasAdded ? [formatGrowth(growthOf(plan)), ...formatNextStep(report)] : ['Nothing to add.'],
    formatWithheld(plan),
    ...formatRemaining(left, format),
    formatOutlook(left, { canFix: false }),
  );
}

export function fixDocument({ plan, folder, metadata, properties, dryRun, left }: FixReport): object {
  return {
    folder,
    written: dryRun ? [] : [...metadata, properties].filter(({ added }) => added.length > 0).map(({ file }) => file),
    entries: metadata.flatMap(({ added }) => added),
    options: properties.added,
    cured: plan.cured,
    withheld: plan.withheld,
    growth: growthOf(plan),
    findings: left,
  };
}

/** What the application's code and files need is listed entry by entry. What a library needs for itself is counted. */
function formatEntries({ cured, after }: FixPlan, format: CheckFormat): string[] {
  const ownerOf = ownersIn(after);
  const isListed = (finding: Finding): boolean => format.all === true || !ownerOf(finding).library;
  const withEntries = cured.filter(({ metadata }) => metadata);
  const bySite = groupBy(
    withEntries.filter(isListed),
    (each) => `${each.neededBy ?? each.id}, ${siteOf(each, format)}`,
  );
  const byLibrary = groupBy(
    withEntries.filter((each) => !isListed(each)),
    (each) => ownerOf(each).source?.name,
  );
  const libraryRows = [...byLibrary].map(([name = '', findings]) => {
    const { reflection, resources } = mergedMetadata(findings);
    const counts = [
      ...(reflection.length > 0 ? [count(reflection.length, 'type')] : []),
      ...(resources.length > 0 ? [count(resources.length, 'resource')] : []),
    ];
    return [name, dim(counts.join(', '))];
  });
  return [
    ...[...bySite].flatMap(([site, findings]) => [
      `For ${site.replace(SENTENCE_START, (word) => word.toLowerCase())}`,
      ...indent(table(rowsOf(findings), '', NAME_WIDTH)),
    ]),
    ...(libraryRows.length > 0 ? [`For libraries ${dim('(--all lists each)')}`, ...indent(table(libraryRows))] : []),
  ];
}

function siteOf({ premise, place }: Finding, { cwd }: CheckFormat): string {
  if (premise?.kind !== 'method' || (place?.entry && !place.entry.endsWith('.class')))
    return place ? `at ${shortPlace(place, cwd)}` : 'in the build';
  return `in ${classOfName(premise.name)}.${parseMethod(premise.name).name}${premise.line ? `:${premise.line}` : ''}`;
}

function rowsOf(findings: readonly Finding[]): string[][] {
  const { reflection, resources } = mergedMetadata(findings);
  return [
    ...reflection.map((item) => [nameOf(item), dim(contentsOf(item))]),
    ...resources.map((item) => ('glob' in item ? [item.glob, dim('resource')] : [item.bundle, dim('bundle')])),
  ];
}

function nameOf({ type }: ReflectionItem): string {
  if (typeof type === 'string') return type;
  return 'proxy' in type ? `proxy of ${type.proxy.join(', ')}` : `lambda in ${type.lambda.declaringClass}`;
}

function contentsOf({ type: _, methods = [], fields = [], ...flags }: ReflectionItem): string {
  const constructors = methods.filter(({ name }) => name === '<init>').length;
  const counts = { constructor: constructors, method: methods.length - constructors, field: fields.length };
  const members = Object.entries(counts).flatMap(([kind, number]) => (number > 0 ? count(number, kind) : []));
  return [...members, ...Object.keys(flags)].join(', ');
}

function growthOf({ before, after }: FixPlan): Size {
  const [from, to] = [before, after].map((image) => summarize(image, 'closure').total);
  return {
    classes: to.classes - from.classes,
    methods: to.methods - from.methods,
    bytecodeBytes: to.bytecodeBytes - from.bytecodeBytes,
    resources: to.resources - from.resources,
    resourceBytes: to.resourceBytes - from.resourceBytes,
    codeBytes: (to.codeBytes ?? 0) - (from.codeBytes ?? 0),
    fileBytes: weightOf(to) - weightOf(from),
  };
}

function formatGrowth({ classes, methods, resources, fileBytes = 0 }: Size): string {
  const parts = [
    count(classes, 'class', 'classes'),
    count(methods, 'method'),
    ...(resources > 0 ? [count(resources, 'resource')] : []),
  ];
  return `That adds ${formatList(parts)} to the image, and ${formatBytes(fileBytes)} to the executable.`;
}

function formatNextStep({ folder, dryRun }: FixReport): string[] {
  if (dryRun) return [];
  return /[\\/]META-INF[\\/]native-image([\\/]|$)/.test(folder)
    ? ['Build again, so that the files are on the class path or the module path.']
    : ['The builder reads these files only under META-INF/native-image on its paths: copy them there.'];
}

function formatWithheld({ withheld }: FixPlan): string[] {
  return [...groupBy(withheld, ({ error }) => error.message)].flatMap(([message, group]) => {
    const subjects = formatList(
      group.map(({ finding }) => finding.subject),
      SHOWN.members,
    );
    return [
      `Left out ${subjects}, as the builder would refuse the build with ${agreeing(group.length, 'it', 'them')}:`,
      ...indent([message]),
    ];
  });
}

function formatRemaining(left: readonly CheckedFinding[], { cwd }: CheckFormat): string[][] {
  const open = left
    .filter(canBreak)
    .sort((a, b) => Number(b.fails) - Number(a.fails) || Number(a.library) - Number(b.library));
  if (open.length === 0) return [];
  // Findings with one fix are one task.
  const tasks = [...groupBy(open, ({ fix, id, subject }) => fix ?? `${id} ${subject}`).values()];
  const shown = tasks.slice(0, SHOWN.remaining).map(([first, ...alike]) => {
    const others = formatList(
      alike.map(({ subject }) => subject),
      SHOWN.members,
    );
    return [...formatDiagnostic(first, cwd), ...(alike.length > 0 ? indent([`The same for ${others}.`]) : [])];
  });
  const more = tasks.slice(SHOWN.remaining).flat().length;
  return [[bold('Left for you to do')], ...shown, more > 0 ? [`\`preimage check\` shows ${more} more.`] : []];
}
