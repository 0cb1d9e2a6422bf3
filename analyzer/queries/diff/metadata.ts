/** What one set of metadata registers and another does not, however each is ordered, split or spelt. */
import type { MetadataDiff, MetadataItem } from '../../../model/diff.ts';
import type {
  Entry,
  Metadata,
  MethodSelector,
  ResourceEntry,
  TypeEntry,
  TypeSelector,
} from '../../../model/metadata.ts';
import { compareText } from '../../../model/names.ts';
import { inModule } from '../../../model/resource.ts';

export function diffMetadata(older: Metadata, newer: Metadata): MetadataDiff {
  const [before, after] = [itemsOf(older), itemsOf(newer)];
  const [came, went] = [onlyIn(after, before), onlyIn(before, after)];
  return { changed: came.length + went.length > 0, came, went };
}

function onlyIn(items: Map<string, MetadataItem>, others: Map<string, MetadataItem>): MetadataItem[] {
  return [...items]
    .filter(([key]) => !others.has(key))
    .sort(([a], [b]) => compareText(a, b))
    .map(([, item]) => item);
}

function itemsOf(metadata: Metadata): Map<string, MetadataItem> {
  const section = <T extends Entry>(
    name: string,
    entries: readonly T[],
    namesOf: (entry: T) => string[],
  ): MetadataItem[] =>
    entries.flatMap((entry) =>
      namesOf(entry).map((each) => ({ section: name, name: each, condition: entry.condition, place: entry.place })),
    );
  const items = [
    ...section('reflection', metadata.reflection, membersOf),
    ...section('jni', metadata.jni, membersOf),
    ...section('serialization', metadata.serialization, ({ type }) => [typeName(type)]),
    ...section('resource', metadata.includedResources, patternOf),
    ...section('excluded resource', metadata.excludedResources, patternOf),
    ...section('bundle', metadata.bundles, ({ module, name, locales = [], classNames = [] }) => {
      const bundle = inModule(module, name);
      return [bundle, ...[...locales, ...classNames].map((part) => `${bundle} (${part})`)];
    }),
  ];
  return new Map(items.map((item) => [[item.section, item.name, item.condition].join('\0'), item]));
}

function membersOf({ type, flags, methods, queriedMethods, fields }: TypeEntry): string[] {
  const owner = typeName(type);
  const method = ({ name, parameterTypes }: MethodSelector): string =>
    `${owner}#${name}(${parameterTypes?.join(', ') ?? '…'})`;
  return [
    owner,
    ...flags.map((flag) => `${owner} ${flag}`),
    ...methods.map(method),
    ...queriedMethods.map((selector) => `${method(selector)} queried`),
    ...fields.map((field) => `${owner}#${field}`),
  ];
}

function typeName(type: TypeSelector): string {
  switch (type.kind) {
    case 'named':
      return type.name;
    case 'proxy':
      return `proxy of ${type.interfaces.join(', ')}`;
    case 'lambda':
      return `lambda in ${type.declaringClass}${type.interfaces ? ` for ${type.interfaces.join(', ')}` : ''}`;
  }
}

/** The tracing agent once wrote a plain name as `\Qname\E`, and now writes it as a glob. */
function patternOf({ syntax, pattern, module }: ResourceEntry): string[] {
  const plain = syntax === 'glob' ? pattern : /^\\Q([^\\*]*)\\E$/.exec(pattern)?.[1];
  return [plain === undefined ? `${inModule(module, pattern)} (regex)` : inModule(module, plain)];
}
