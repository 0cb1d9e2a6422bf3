/** Configuration that names a class or a method, and yet does not bring it in. */
import type { Image, SourceFact } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import type { IdleProvider, UnmetEntry } from '../../../model/unreachable.ts';
import { listed } from '../../../model/wording.ts';
import { classIndices } from '../../derivations/facts.ts';
import type { Unreachable } from '../unreachable.ts';
import type { Fix, Statement } from './explanation.ts';
import { moveToModulePath, registerClass } from './fixes.ts';

const MAX_ENTRIES = 3;
const LOCALE_SUFFIX = /^(_[a-z]{2,3}(_\w+)?)?$/;

export interface NearMiss {
  readonly reason: Statement;
  readonly fix?: Fix;
}

export function configurationMisses(
  image: Image,
  left: Unreachable,
  who: string,
): { reasons: Statement[]; fixes: Fix[] } {
  const { owner, name: member } =
    left.kind === 'method' ? parseMethod(left.name) : { owner: left.name, name: undefined };
  const covers = ({ type, condition, methods }: UnmetEntry): boolean =>
    type === owner &&
    condition !== type &&
    (!member || methods.includes(member) || (member[0] !== '<' && methods.includes('*')));
  const provides = ({ provider }: IdleProvider): boolean => provider === owner && (!member || member === '<init>');
  const near = [
    ...image.misses.unmetEntries.filter(covers).map((entry) => unmetCondition(image, entry, who)),
    ...image.misses.providers.filter(provides).map((provider) => idleProvider(image, provider, who)),
    ...(member ? [] : bundleMisses(image, owner, who)),
  ].slice(0, MAX_ENTRIES);
  return { reasons: near.map(({ reason }) => reason), fixes: near.flatMap(({ fix }) => fix ?? []).slice(0, 1) };
}

/** Libraries have such an entry for many of their classes, so it is no near miss. A user may have meant it to be one. */
export function ownCondition(image: Image, { name }: Unreachable, who: string): Statement[] {
  const entry = image.misses.unmetEntries.find(({ type, condition }) => type === name && condition === name);
  const message = `${who} is in the metadata with itself as the condition, which cannot bring it in`;
  return entry ? [{ id: 'condition-unmet', message, place: entry.place }] : [];
}

function unmetCondition(image: Image, { condition, place }: UnmetEntry, who: string): NearMiss {
  const message = `${who} is in the metadata, on a condition that is not met: ${describeCondition(image, condition)}`;
  return { reason: { id: 'condition-unmet', message, place } };
}

/** Completes "the condition is not met:". */
export function describeCondition(image: Image, type: string): string {
  return `${type} is ${isOnPath(image, type) ? 'not reachable' : 'not found'}`;
}

function isOnPath(image: Image, type: string): boolean {
  const { names, sources } = image.misses.classes;
  return classIndices(image).has(type) || (sources[names.indexOf(type)] ?? -1) >= 0;
}

function idleProvider(image: Image, { service, source, place, ignored }: IdleProvider, who: string): NearMiss {
  const holder = image.sources[source];
  const provides = `${who} provides ${service}`;
  const reachable = classIndices(image).has(service);
  if (ignored === 'class-path') {
    const message = `${provides} in module-info.class, which has no effect as ${holder.name} is on the class path`;
    return { reason: { id: 'wrong-path', message, place }, ...(reachable && { fix: moveToModulePath(holder) }) };
  }
  if (ignored === 'module-path') {
    const message = `${provides} in a services file, which has no effect in a module with a descriptor`;
    return { reason: { id: 'wrong-path', message, place } };
  }
  if (reachable) return { reason: { id: 'provider-skipped', message: `${provides}, but the builder skips it`, place } };
  const fix = { ...registerClass(service), message: 'Make the service reachable, which brings its providers' };
  return {
    reason: { id: 'service-out', message: `${provides}, but ${describeCondition(image, service)}`, place },
    ...(isOnPath(image, service) && { fix }),
  };
}

/** For a class or a properties file, by its name without the extension, that is part of a registered bundle. */
export function bundleMisses(image: Image, stem: string, who: string): NearMiss[] {
  const name = stem.replaceAll('/', '.');
  return image.configuration.metadata.bundles.flatMap(({ name: written, condition, locales, place }): NearMiss[] => {
    const bundle = written.replaceAll('/', '.');
    const suffix = name.startsWith(bundle) ? LOCALE_SUFFIX.exec(name.slice(bundle.length))?.[0] : undefined;
    if (suffix === undefined) return [];
    const part = `${who} is part of the bundle ${bundle}`;
    if (condition !== undefined && !classIndices(image).has(condition)) {
      const message = `${part}, whose condition is not met: ${describeCondition(image, condition)}`;
      return [{ reason: { id: 'condition-unmet', message, place } }];
    }
    if (suffix === '') return [];
    const tag = suffix.slice(1).replaceAll('_', '-');
    const why = locales ? `its entry lists only ${listed(locales)}` : `the locale ${tag} is not included`;
    const flag = locales ? `-H:IncludeResourceBundles=${bundle}_${tag}` : `-H:IncludeLocales=${tag}`;
    return [
      {
        reason: { id: 'locale', message: `${part}, but ${why}`, place },
        fix: { message: 'Include the locale', add: [flag] },
      },
    ];
  });
}

/** What an excluded file says is never read, so all we can tell is that it may have named the subject. */
export function excludedMetadata(image: Image, source: SourceFact | undefined): Statement[] {
  const excluded = image.configuration.files.find(({ place, excludedBy }) => excludedBy && place.file === source?.path);
  if (!excluded) return [];
  const message = `${source?.name} has metadata that may name it, which \`--exclude-config\` keeps out`;
  return [{ id: 'excluded-config', message, place: excluded.place }];
}
