/** The summary of an image, cut to fit one screen. */
import type { LayerView } from '../../analyzer/image/layer-view.ts';
import { type Size, type Summary, summarize, sumSizes } from '../../analyzer/queries/summary.ts';
import type { Severity } from '../../model/diagnostic.ts';
import { SEVERITIES } from '../../model/diagnostic.ts';
import type { ImageOutline, Initialization } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { parseMethod } from '../../model/names.ts';
import { NO_SIZES, type SizeBasis } from '../../model/size.ts';
import { SEVERITY_STYLES } from './diagnostic.ts';
import { bold, dim, green, type Style, yellow } from './style.ts';
import { count, formatBytes, formatList, formatNumber, paragraphs, table, wrap } from './text.ts';

const SHOWN = { application: 5, jdk: 3, modules: 6, gaps: 3 };
const LABEL_WIDTH = 13;

export function formatSummary(image: ImageOutline, policy: LayerPolicy, columns: number): string[] {
  const summary = summarize(image, policy);
  const field = (label: string, texts: readonly string[]): string[] =>
    texts
      .flatMap((text) => wrap(text, columns - LABEL_WIDTH))
      .map((line, index) => (index === 0 ? bold(label.padEnd(LABEL_WIDTH)) : ' '.repeat(LABEL_WIDTH)) + line);
  const { build, layer, initialization, gaps } = summary;
  const entryPoints = build.entryPoints.map(shortEntryPoint);
  return paragraphs(
    [
      ...field('Size', sizeLines(summary)),
      ...field(entryPoints.length > 1 ? 'Entry points' : 'Entry point', [formatList(entryPoints, 3) || 'none']),
      ...field('JDK', [`${build.jdk.version} ${dim(`at ${build.jdk.home}`)}`]),
      ...field('Builder', [`GraalVM ${build.profile.builder}${jdkMismatch(summary)}`]),
    ],
    sizeTable(summary),
    [
      ...field('Boot layer', layerLines(layer)),
      ...field('Initialized', [
        `application: ${formatInitialization(initialization.application)}`,
        `all classes: ${formatInitialization(initialization.total)}`,
      ]),
      ...field('Findings', [formatFindingCounts(summary.findings)]),
      ...field('Not covered', [
        ...gaps.slice(0, SHOWN.gaps).map(({ message }) => message),
        ...(gaps.length > SHOWN.gaps ? [dim(`and ${gaps.length - SHOWN.gaps} more: --format json lists all`)] : []),
      ]),
    ],
    formatOmission(layer, columns),
  );
}

export function summaryDocument(image: ImageOutline, policy: LayerPolicy): object {
  return {
    ...summarize(image, policy),
    classes: image.classes.filter((type) => !type.generated).map(({ name }) => name),
    resources: image.resources.filter(({ kind }) => kind === 'file').map(({ name, module }) => ({ name, module })),
  };
}

/** Says where the user's binary will differ from the layer shown. */
export function formatOmission({ omittedByGraalvm }: LayerView, columns: number): string[] {
  if (!omittedByGraalvm) return [];
  const { modules, flag } = omittedByGraalvm;
  const [are, them] = modules.length === 1 ? ['is', 'it'] : ['are', 'them'];
  const text = `${formatList(modules, SHOWN.modules)} ${are} used, but GraalVM will leave ${them} out of the boot layer.`;
  return [...wrap(text, columns).map(yellow), `To keep ${them}, build with ${bold(flag)}`];
}

/** `1 error, 2 warnings`; empty when there are none. */
export function formatSeverities(counts: Readonly<Record<Severity, number>>): string {
  return SEVERITIES.filter((severity) => counts[severity] > 0)
    .map((severity) => SEVERITY_STYLES[severity](count(counts[severity], severity)))
    .join(', ');
}

function formatFindingCounts(counts: Summary['findings']): string {
  const text = formatSeverities(counts);
  return text === '' ? green('none') : `${text} ${dim('(`preimage check` lists them)')}`;
}

function shortEntryPoint(entryPoint: string): string {
  if (!entryPoint.includes('#')) return entryPoint;
  const { owner, name } = parseMethod(entryPoint);
  return `${owner}#${name}`;
}

function jdkMismatch({ build: { jdk, profile } }: Summary): string {
  if (Number.parseInt(jdk.version, 10) === profile.jdk) return '';
  return yellow(`, which runs on JDK ${profile.jdk}: the JDK's share is approximate`);
}

export function describeError({ error }: SizeBasis): string {
  return `±${Math.ceil(100 * error)}%`;
}

function sizeLines({ size, sizeBasis }: Summary): string[] {
  if (!size || !sizeBasis) return [yellow(NO_SIZES)];
  const parts = `${formatBytes(size.codeBytes)} of code, ${formatBytes(size.heapBytes)} of image heap`;
  return [
    `${bold(formatBytes(size.fileBytes))} ${describeError(sizeBasis)}: ${parts}`,
    dim(`for ${sizeBasis.fittedFor}`),
    ...sizeBasis.caveats.map(yellow),
  ];
}

function sizeTable({ size: executable, sources, application, jdk, builder, total }: Summary): string[] {
  const bytes = (value: number | undefined): string => (value ? formatBytes(value) : '-');
  const row = (name: string, size: Size, style: Style = (text) => text): string[] =>
    [
      name,
      formatNumber(size.classes),
      formatNumber(size.methods),
      bytes(executable ? size.codeBytes : size.bytecodeBytes),
      size.resources === 0 ? '-' : formatNumber(size.resources),
      size.resources === 0 ? '' : formatBytes(size.resourceBytes),
      executable ? bytes(size.fileBytes) : '',
    ].map(style);
  const largest = (inJdk: boolean, limit: number): string[][] => {
    const all = sources.filter(({ kind }) => (kind === 'jdk') === inJdk);
    const used = all.filter(({ classes, resources }) => classes + resources > 0);
    const shown = used.length > limit + 1 ? used.slice(0, limit) : used;
    const rest = used.slice(shown.length);
    const unused = all.filter((source) => !used.includes(source));
    const idle = unused.length === 1 ? unused[0].name : `${unused.length} unused`;
    return [
      ...shown.map((source) => row(`  ${source.name}`, source)),
      ...(rest.length > 0 ? [row(`  ${rest.length} more`, sumSizes(rest), dim)] : []),
      ...(unused.length > 0 ? [row(`  ${idle}`, sumSizes(unused), dim)] : []),
    ];
  };
  const rows = [
    ['', 'Classes', 'Methods', executable ? 'Code' : 'Bytecode', 'Resources', '', executable ? 'Executable' : ''].map(
      dim,
    ),
    row('Application', application, bold),
    ...largest(false, SHOWN.application),
    row('JDK', jdk, bold),
    ...largest(true, SHOWN.jdk),
    ...(builder.classes > 0 ? [row('GraalVM runtime', builder, bold)] : []),
    row('Total', total, bold),
  ];
  return table(rows, 'lrrrrrr');
}

function layerLines({ policy, application, jdk, builder, out }: LayerView): string[] {
  const group = (label: string, names: readonly string[], limit: number): string[] =>
    names.length === 0 ? [] : [`${label}: ${formatList(names, limit)}`];
  const apart = builder.length > 0 ? `, and ${builder.length} of the builder` : '';
  return [
    `${count(application.length + jdk.length, 'module')}${apart} ${dim(`(--layer ${policy})`)}`,
    ...group('application', application, SHOWN.modules),
    ...group('JDK', jdk, SHOWN.modules),
    ...group('left out', out, SHOWN.modules),
  ];
}

function formatInitialization({ build, simulated, run }: Record<Initialization, number>): string {
  return `${formatNumber(build)} at build time, ${formatNumber(simulated)} simulated, ${formatNumber(run)} at run time`;
}
