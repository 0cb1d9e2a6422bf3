/** Metadata that only a later release of the builder reads, and the files that the chosen one needs in its place. */
import { posix } from 'node:path';
import { groupBy } from '../../../model/collections.ts';
import type { Finding, ReachabilityMetadata, ReflectionItem } from '../../../model/finding.ts';
import { legacyFilesOf } from '../../../model/legacy-metadata.ts';
import type { Entry, ResourceEntry, TypeEntry, TypeSelector } from '../../../model/metadata.ts';
import type { Place } from '../../../model/place.ts';
import { needsLegacyMetadata, versionOf } from '../../../model/release.ts';
import { inModule } from '../../../model/resource.ts';
import { listed } from '../../../model/wording.ts';
import { compileGlob } from '../../input/resources/glob.ts';
import { matchRules } from '../../input/resources/rules.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { mergedMetadata } from '../merged-metadata.ts';

interface Lack {
  readonly place: Place;
  readonly metadata: ReachabilityMetadata;
}

/** One for each file with an entry that would apply, and that no file which is read repeats. */
export const unreadMetadata: Rule = (inspection) => {
  const { release } = inspection.build.request;
  const byFile = groupBy(lacksOf(inspection), ({ place }) => `${place.file}!/${place.entry}`);
  return [...byFile.values()].map((lacks): Finding => {
    const [{ place }] = lacks;
    const { file = '', entry } = place;
    const subject = entry ?? file.replaceAll('\\', '/').replace(/^.*\/(?=META-INF\/)|^.*\/(?=[^/]+\/[^/]+$)/, '');
    const name = posix.basename(subject);
    const isWhole = release.reachabilityMetadata === 'none' && name !== 'resource-config.json';
    const part = release.reachabilityMetadata === 'none' ? 'the "globs" of' : '"jniAccessible" and "serializable" in';
    const count = lacks.length === 1 ? '1 entry' : `${lacks.length} entries`;
    const metadata = mergedMetadata(lacks);
    return {
      id: 'unread-metadata',
      severity: 'warning',
      certainty: 'may-fail',
      subject,
      message: `GraalVM ${versionOf(release)} does not read ${isWhole ? name : `${part} ${name}`}, so the image lacks ${count}.`,
      place,
      metadata,
      fix: legacyFixOf(metadata),
    };
  });
};

/** The other rules word their fixes for `reachability-metadata.json`. */
export function forRelease({ build }: Inspection, finding: Finding): Finding {
  const { metadata, fix } = finding;
  const isMisleading =
    needsLegacyMetadata(build.request.release.graalvm) && fix?.includes('reachability-metadata.json');
  return isMisleading && metadata ? { ...finding, fix: legacyFixOf(metadata) } : finding;
}

function legacyFixOf(metadata: ReachabilityMetadata): string {
  const names = legacyFilesOf(metadata).map(({ name }) => name);
  return `Run \`preimage fix\`, which writes the entries for ${listed(names, names.length)}.`;
}

function lacksOf(inspection: Inspection): Lack[] {
  const { build, reachable } = inspection;
  const { metadata, unreadMetadata: unread } = build.request;
  const applies = ({ condition }: Entry): boolean => condition === undefined || reachable.has(condition);
  const exists = ({ type }: { type: TypeSelector }): boolean => classesOf(type).every((it) => build.hierarchy.find(it));
  const lack = ({ place }: Entry, item: ReflectionItem): Lack => ({ place, metadata: { reflection: [item] } });
  const keyOf = ({ type }: { type: TypeSelector }): string => `${type.kind} ${classesOf(type)}`;

  const typeLacks = (section: 'reflection' | 'jni'): Lack[] => {
    const wanted = unread[section].filter((entry) => entry.type.kind !== 'lambda' && applies(entry) && exists(entry));
    const held = groupBy(wanted.length > 0 ? metadata[section] : [], keyOf);
    return wanted
      .filter((entry) => !isRepeated(entry, held.get(keyOf(entry))))
      .map((entry) => lack(entry, { ...itemOf(entry), ...(section === 'jni' && { jniAccessible: true }) }));
  };
  const serializable = new Set(metadata.serialization.map(keyOf));
  return [
    ...typeLacks('reflection'),
    ...typeLacks('jni'),
    ...unread.serialization
      .filter((entry) => applies(entry) && exists(entry) && !serializable.has(keyOf(entry)))
      .map((entry) => lack(entry, { type: typeOf(entry.type), serializable: true })),
    ...unread.includedResources
      .filter((entry) => applies(entry) && matchesMore(inspection, entry))
      .map(({ pattern: glob, module, place }) => ({
        place,
        metadata: { resources: [{ ...(module && { module }), glob }] },
      })),
    ...unread.bundles
      .filter((entry) => applies(entry) && !metadata.bundles.some(({ name }) => name === entry.name))
      .map(({ name, module, place }) => ({ place, metadata: { resources: [{ bundle: inModule(module, name) }] } })),
  ];
}

function classesOf(type: TypeSelector): readonly string[] {
  return type.kind === 'proxy' ? type.interfaces : [type.kind === 'named' ? type.name : type.declaringClass];
}

function isRepeated({ flags, methods, fields }: TypeEntry, held: readonly TypeEntry[] = []): boolean {
  const hasMethod = ({ name, parameterTypes }: TypeEntry['methods'][number]): boolean =>
    held
      .flatMap((other) => other.methods)
      .some((it) => it.name === name && (!parameterTypes || `${it.parameterTypes}` === `${parameterTypes}`));
  return (
    held.length > 0 &&
    flags.every((flag) => held.some((other) => other.flags.includes(flag))) &&
    fields.every((field) => held.some((other) => other.fields.includes(field))) &&
    methods.every(hasMethod)
  );
}

function matchesMore({ catalog, included }: Inspection, entry: ResourceEntry): boolean {
  const [{ matches }] = matchRules(
    [{ entry, excludes: false, pattern: compileGlob(entry.pattern) }],
    catalog,
    () => {},
  );
  return matches.some(({ name }) => !included.has(name));
}

function typeOf(type: TypeSelector): ReflectionItem['type'] {
  if (type.kind === 'named') return type.name;
  if (type.kind === 'proxy') return { proxy: type.interfaces };
  return { lambda: { declaringClass: type.declaringClass, interfaces: type.interfaces ?? [] } };
}

function itemOf({ type, flags, methods, fields }: TypeEntry): ReflectionItem {
  return {
    type: typeOf(type),
    ...Object.fromEntries(flags.map((flag) => [flag, true])),
    ...(methods.length > 0 && { methods }),
    ...(fields.length > 0 && { fields: fields.map((name) => ({ name })) }),
  };
}
