/** The effective configuration, one item a line with its origin, so that `grep` finds both. */
import type { BundleEntry, Entry, Metadata, ResourceEntry, TypeEntry, TypeSelector } from '../../model/metadata.ts';
import type { Place, Placed } from '../../model/place.ts';
import type { Configuration, ConfigurationFile, PathEntry, Setting } from '../../model/request.ts';
import { inModule } from '../../model/resource.ts';
import { shortPath, shortPlace } from './diagnostic.ts';
import { bold, dim, widthOf, yellow } from './style.ts';
import { count, paragraphs } from './text.ts';

type Row = readonly [item: string, origin: string];

/** Origins line up, except after an item that is longer than this. */
const MAX_ITEM_WIDTH = 60;

const TREATMENTS: Readonly<Record<Setting['treatment'], string | undefined>> = {
  modelled: undefined,
  'no-effect': dim('(no effect on reachability)'),
  'not-modelled': yellow('(not modelled)'),
  unknown: yellow('(unknown)'),
};

function section(title: string, rows: readonly Row[]): string[] {
  const widths = rows.map(([item]) => widthOf(item));
  const width = widths.reduce((widest, each) => (each > widest && each <= MAX_ITEM_WIDTH ? each : widest), 0);
  const lines = rows.map(([item, origin], i) =>
    origin ? `  ${item}${' '.repeat(Math.max(0, width - widths[i]))}  ${dim(origin)}` : `  ${item}`,
  );
  return rows.length > 0 ? [bold(title), ...lines] : [];
}

const joined = (...parts: (string | undefined | false)[]): string => parts.filter(Boolean).join(' ');

function describeType(type: TypeSelector): string {
  if (type.kind === 'named') return type.name;
  return type.kind === 'proxy' ? `proxy of ${type.interfaces.join(', ')}` : `lambdas of ${type.declaringClass}`;
}

function describeTypeEntry({ type, flags, methods, queriedMethods, fields }: TypeEntry): string {
  const signatures = (list: TypeEntry['methods'], prefix: string): string[] =>
    list.map(({ name, parameterTypes }) => `${prefix}${name}(${parameterTypes?.join(',') ?? '…'})`);
  const members = [...flags, ...signatures(methods, ''), ...signatures(queriedMethods, 'query '), ...fields];
  return members.length > 0 ? `${describeType(type)}: ${members.join(', ')}` : describeType(type);
}

function describeResource({ syntax, module, pattern }: ResourceEntry): string {
  return `${dim(syntax)} ${inModule(module, pattern)}`;
}

function describeBundle({ module, name, locales = [], classNames = [] }: BundleEntry): string {
  const parts = [...locales, ...classNames];
  return `${inModule(module, name)}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`;
}

function metadataSections(metadata: Metadata, origin: (place: Place) => string): string[][] {
  const rows = <T extends Entry>(entries: readonly T[], describe: (entry: T) => string): Row[] =>
    entries.map((entry) => [
      joined(describe(entry), entry.condition && dim(`if ${entry.condition}`)),
      origin(entry.place),
    ]);
  const serialized = rows(metadata.serialization, ({ type }) => describeType(type));
  return [
    section('Reflection', rows(metadata.reflection, describeTypeEntry)),
    section('JNI', rows(metadata.jni, describeTypeEntry)),
    section('Serialization', serialized),
    section('Included resources', rows(metadata.includedResources, describeResource)),
    section('Excluded resources', rows(metadata.excludedResources, describeResource)),
    section('Resource bundles', rows(metadata.bundles, describeBundle)),
  ];
}

const fileKey = ({ file, entry }: Place): string => `${file}!/${entry}`;

function fileRows({ files, settings, metadata }: Configuration, origin: (place: Place) => string): Row[] {
  const counts = new Map<string, number>();
  for (const { place } of new Set([...settings, ...Object.values(metadata).flat()])) {
    counts.set(fileKey(place), (counts.get(fileKey(place)) ?? 0) + 1);
  }
  const row = ({ format, place, excludedBy, unread }: ConfigurationFile): Row => {
    if (unread) return [`${origin(place)} ${yellow('(not read)')}`, 'by this release of GraalVM'];
    if (excludedBy) return [`${origin(place)} ${yellow('(excluded)')}`, `by --exclude-config, ${origin(excludedBy)}`];
    return [origin(place), format === 'bundle' ? '' : count(counts.get(fileKey(place)) ?? 0, 'item')];
  };
  return files.map(row);
}

export function formatConfiguration(configuration: Configuration, cwd: string, brief: boolean): string[] {
  const origin = (place: Place): string =>
    place.file === undefined ? 'command line' : shortPlace({ ...place, column: undefined }, cwd);
  const named = (label: string, item?: Placed<string>): Row[] =>
    item ? [[`${label} ${item.value}`, origin(item.place)]] : [];
  const pathRow = ({ path, inner, place }: PathEntry): Row => [
    shortPath(path, cwd) + (inner ? `!/${inner}` : ''),
    origin(place),
  ];
  const settingRow = ({ argument, place, treatment, overriddenBy }: Setting): Row => [
    joined(
      // The entries of a long path are listed above.
      argument.replace(/^((?:-cp|-classpath|-p|--class-path|--module-path)[ =]).{50,}/s, '$1…'),
      overriddenBy ? yellow(`(overridden: ${origin(overriddenBy)})`) : TREATMENTS[treatment],
    ),
    origin(place),
  ];
  const { mainModule, mainClass, imageName, sharedLibrary } = configuration;
  return paragraphs(
    section('Image', [
      [sharedLibrary ? 'a shared library' : 'an executable', ''],
      ...named('main module', mainModule),
      ...named('main class', mainClass),
      ...named('named', imageName),
    ]),
    section('Class path', configuration.classPath.map(pathRow)),
    section('Module path', configuration.modulePath.map(pathRow)),
    section('Options, in the order in which they apply', configuration.settings.map(settingRow)),
    section('Files', fileRows(configuration, origin)),
    ...(brief ? [] : metadataSections(configuration.metadata, origin)),
  );
}
