/** Why a resource is not in the image. */
import type { Image, SourceFact } from '../../../model/image.ts';
import type { ResourceEntry } from '../../../model/metadata.ts';
import { looksIn } from '../../../model/metadata.ts';
import { classNameOf } from '../../../model/names.ts';
import { sourceName } from '../../../model/readable.ts';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { classIndices, classNamed } from '../../derivations/facts.ts';
import { foldersOf, literalOf, matchesName, slipOf } from '../../input/resources/pattern-slips.ts';
import { splitResource } from '../subjects/presence.ts';
import { suggestSubjects } from '../subjects/suggestions.ts';
import { unreachableClass } from '../unreachable.ts';
import { bundleMisses, describeCondition, excludedMetadata, type NearMiss } from './configuration-out.ts';
import type { Answer, Fix, Statement } from './explanation.ts';
import { includeResource } from './fixes.ts';
import { chainOfResource } from './resource-in.ts';

const MAX_SLIPS = 3;

export function resourceOut(image: Image, subject: string): Answer | undefined {
  const { module, name } = splitResource(image, subject);
  const holders = holdersOf(image, name).filter((source) => (module ?? source.module) === source.module);
  if (holders.length === 0) {
    const reasons = absence(image, name, module);
    const suggestions = suggestSubjects(image, { kind: 'resource', name }).filter((each) => each.name !== name);
    return reasons.length > 0
      ? { status: 'out', summary: `Resource ${name} is not in the image.`, reasons, suggestions }
      : undefined;
  }

  const [holder] = holders;
  const { includedResources, excludedResources } = image.configuration.metadata;
  const hits = (entry: ResourceEntry): boolean => looksIn(entry, holder.module) && matchesName(entry, name);
  const includes = includedResources.filter(hits);
  const excludes = excludedResources.filter((entry) => entry.condition === undefined && hits(entry));
  const unmet = includes.filter(({ condition }) => condition !== undefined && !classIndices(image).has(condition));
  const near: NearMiss[] = [
    ...unmet.map((entry) => ({ reason: unmetCondition(image, entry) })),
    ...(name.endsWith('.properties') ? bundleMisses(image, name.slice(0, -'.properties'.length), 'It') : []),
    ...(name.startsWith(SERVICES_FOLDER) ? [{ reason: idleService(image, name.slice(SERVICES_FOLDER.length)) }] : []),
    ...(includes.length > 0 ? [] : slips(image, name, holder.module)).map((reason) => ({ reason })),
  ];
  const isWanted = includes.length > unmet.length;
  const unmatched = {
    id: 'unmatched',
    message: 'No pattern matches it, and no reachable code looks it up by a constant name',
  };
  const include = includeResource(name, holder.module);
  return {
    status: 'out',
    summary: `Resource ${name} is not in the image, though it is in ${listed(holders.map(sourceName))}.`,
    reasons: [
      ...(isWanted || near.length > 0 ? [] : [unmatched]),
      ...excludes.map(exclusion),
      ...near.map(({ reason }) => reason),
      ...excludedMetadata(image, holder),
    ],
    fixes:
      excludes.length > 0
        ? [liftExcludes(excludes, isWanted ? undefined : include)]
        : [...near.flatMap(({ fix }) => fix ?? []), include],
  };
}

/** Class files are resources too, though they are listed as classes. */
function holdersOf(image: Image, name: string): SourceFact[] {
  if (!name.endsWith('.class'))
    return image.sources.filter((_, index) => image.misses.resources[index]?.includes(name));
  const className = classNameOf(name);
  const type = classNamed(image, className) ?? unreachableClass(image, className);
  return image.sources.filter((_, index) => index === type?.source);
}

/** For a name that the program or the configuration asks for in vain. */
function absence(image: Image, name: string, module: string | undefined): Statement[] {
  const elsewhere = module === undefined ? [] : holdersOf(image, name).map(sourceName);
  if (elsewhere.length > 0)
    return [{ id: 'no-path', message: `It is not part of ${module}, but is in ${listed(elsewhere)}` }];
  const recorded = image.resources.find((resource) => resource.kind === 'absent' && resource.name === name);
  if (!recorded) {
    const named = image.configuration.metadata.includedResources.find(
      (entry) => !/[*+]/.test(entry.pattern) && matchesName(entry, name),
    );
    return named
      ? [
          {
            id: 'no-path',
            message: `The ${quoted(named)} names it, but no JAR, folder or module has it`,
            place: named.place,
          },
        ]
      : [];
  }
  const message = 'No JAR, folder or module has it. The image records that, as it is asked for';
  return [{ id: 'no-path', message, chain: chainOfResource(image, recorded) }];
}

function quoted({ syntax, pattern }: ResourceEntry): string {
  return `${syntax} \`${pattern}\``;
}

function unmetCondition(image: Image, entry: ResourceEntry): Statement {
  const message = `The ${quoted(entry)} matches it, on a condition that is not met: ${describeCondition(image, entry.condition ?? '')}`;
  return { id: 'condition-unmet', message, place: entry.place };
}

function idleService(image: Image, service: string): Statement {
  const why = classIndices(image).has(service)
    ? 'the builder takes no provider from it'
    : describeCondition(image, service);
  return { id: 'service-out', message: `A services file comes with its service, but ${why}` };
}

/**
 * A pattern that spells out the name of another file is meant for that file, whether or not its condition is met. So is
 * one that names a folder with included files in it: Spring lists every folder above a resource.
 */
function slips(image: Image, name: string, module: string | undefined): Statement[] {
  const files = image.resources.filter(({ kind }) => kind === 'file').map((resource) => resource.name);
  const others = new Set([...files, ...files.flatMap(foldersOf), ...image.misses.resources.flat()]);
  others.delete(name);
  return image.configuration.metadata.includedResources
    .filter(({ pattern }) => !others.has(literalOf(pattern)))
    .flatMap((entry): Statement[] => {
      const slip = slipOf(entry, name, module);
      return slip
        ? [{ id: 'near-pattern', message: `The ${quoted(entry)} nearly matches, but ${slip}`, place: entry.place }]
        : [];
    })
    .slice(0, MAX_SLIPS);
}

function exclusion(entry: ResourceEntry): Statement {
  return {
    id: 'excluded',
    message: `The ${quoted(entry)} excludes it, and an exclude always wins`,
    place: entry.place,
  };
}

function liftExcludes(excludes: readonly ResourceEntry[], include: Fix | undefined): Fix {
  const message = `Remove or narrow the ${agreeing(excludes.length, 'exclude', 'excludes')}${include ? ', and include it' : ''}`;
  return { ...include, message, remove: excludes.map(({ place }) => place) };
}
