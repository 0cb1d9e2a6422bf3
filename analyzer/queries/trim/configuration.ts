/** The configuration that could go: entries of the metadata, options, locales and service providers. */
import { append, groupBy } from '../../../model/collections.ts';
import type { Image } from '../../../model/image.ts';
import type { Place } from '../../../model/place.ts';
import { listOption } from '../../../model/request.ts';
import { classOfFact, nameOfFact } from '../../derivations/facts.ts';
import { reasonAt, type Step } from '../../derivations/graph.ts';
import { ownersIn } from '../../image/owners.ts';
import { type Candidate, type Change, keyOfPlace } from './candidate.ts';

/** The options that only add to an image. */
const ADDING_OPTIONS = new Set([
  'AddAllCharsets',
  'AllowJRTFileSystem',
  'AllowVMInspection',
  'EnableMonitoringFeatures',
  'EnableURLProtocols',
  'IncludeAllLocales',
  'Preserve',
]);

interface Setting extends Pick<Change, 'kind' | 'name'> {
  readonly place: Place;
}

export function configurationCandidates(image: Image): Candidate[] {
  const ownerOf = ownersIn(image);
  const isOwn = (place: Place): boolean => !ownerOf({ place }).library;
  const placed = [...image.derivations.facts.keys()].filter((step) => reasonAt(image, step).place);
  const stepsByPlace = groupBy(placed, (step) => keyOfPlace(reasonAt(image, step).place ?? {}));
  const candidateOf = (change: Change, settings: readonly Setting[]): Candidate => {
    const places = new Set(settings.map(({ place }) => keyOfPlace(place)));
    const steps = [...places].flatMap((place) => stepsByPlace.get(place) ?? []);
    return { change, topic: keyOfPlace(change.place ?? {}), places, steps };
  };

  const settings = settingsOf(image);
  const ofLibraries = groupBy(
    settings.filter(({ place }) => !isOwn(place)),
    ({ place: { file, entry } }) => keyOfPlace({ file, entry }),
  );
  return [
    ...settings
      .filter(({ place }) => isOwn(place))
      .map((it) => candidateOf({ ...it, removals: [{ kind: 'entry', place: it.place }], arguments: [] }, [it])),
    ...[...ofLibraries.values()].map((group) => candidateOf(exclusionOf(image, group[0].place), group)),
    ...localeCandidates(image, placed, isOwn),
    ...serviceCandidates(image, placed, isOwn),
  ];
}

function settingsOf({ configuration: { metadata, options } }: Image): Setting[] {
  const { reflection, jni, serialization, includedResources, bundles } = metadata;
  return [
    ...[...reflection, ...jni, ...serialization].flatMap(({ type, place }): Setting[] =>
      type.kind === 'named' ? [{ kind: 'metadata', name: type.name, place }] : [],
    ),
    ...includedResources.map(({ pattern, place }): Setting => ({ kind: 'resources', name: pattern, place })),
    ...bundles.map(({ name, place }): Setting => ({ kind: 'resources', name, place })),
    ...options
      .filter(({ name }) => ADDING_OPTIONS.has(name))
      .map(({ name, place }): Setting => ({ kind: 'option', name: place.argument ?? name, place })),
  ];
}

function exclusionOf({ sources }: Image, { file, entry }: Place): Change {
  const place = { file, entry };
  const jar = sources.find(({ path, name }) => path === file && name.endsWith('.jar'))?.name;
  if (jar === undefined || entry === undefined) {
    const name = (entry ?? file ?? '').split(/[\\/]/).slice(-3).join('/');
    return { kind: 'metadata-file', name, place, removals: [{ kind: 'entry', place }], arguments: [] };
  }
  const quoted = (text: string): string => text.replace(/[^\w/-]/g, '\\$&');
  const name = `${entry.slice(entry.lastIndexOf('/') + 1)} of ${jar}`;
  return {
    kind: 'metadata-file',
    name,
    place,
    removals: [],
    arguments: ['--exclude-config', quoted(jar), quoted(entry)],
  };
}

/** One for each language. Every image has English. */
function localeCandidates(image: Image, placed: readonly Step[], isOwn: (place: Place) => boolean): Candidate[] {
  const tags = listOption(image.configuration, 'IncludeLocales').filter(({ place }) => isOwn(place));
  return [...groupBy(tags, ({ value }) => value.split('-')[0])].flatMap(([language, group]): Candidate[] => {
    if (language === 'en' || !/^\w+$/.test(language)) return [];
    const suffix = new RegExp(`_${language}(_\\w+)?(\\.properties)?$`);
    const names = group.map(({ value }) => value);
    const removals = names.map((name) => ({ kind: 'locale', name }) as const);
    return [
      {
        change: { kind: 'locale', name: names.join(','), place: group[0].place, removals, arguments: [] },
        topic: `locale ${language}`,
        steps: placed.filter((step) => suffix.test(classOfFact(image, image.derivations.facts[step])?.name ?? '')),
        resources: new Set(image.resources.filter(({ name }) => suffix.test(name))),
      },
    ];
  });
}

/** The builder can leave out a library's provider only with all the others of its service. */
function serviceCandidates(image: Image, placed: readonly Step[], isOwn: (place: Place) => boolean): Candidate[] {
  const { facts, premises } = image.derivations;
  const services = new Map<string, Step[]>();
  const providers = new Map<string, Step[]>();
  for (const step of placed) {
    const { kind, place = {} } = reasonAt(image, step);
    if (kind !== 'service') continue;
    append(services, nameOfFact(image, premises[step]), step);
    const provider = classOfFact(image, facts[step]);
    if (provider && isOwn(place)) append(providers, provider.name, step);
  }
  const hasOnlyOwn = (steps: readonly Step[]): boolean =>
    steps.every((step) => isOwn(reasonAt(image, step).place ?? {}));
  return [
    ...[...providers].map(([name, steps]): Candidate => {
      const { place } = reasonAt(image, steps[0]);
      return {
        change: { kind: 'provider', name, place, removals: [{ kind: 'provider', name }], arguments: [] },
        topic: name,
        steps,
      };
    }),
    ...[...services]
      .filter(([, steps]) => !hasOnlyOwn(steps))
      .map(([name, steps]): Candidate => {
        const option = `-H:ServiceLoaderFeatureExcludeServices=${name}`;
        return { change: { kind: 'service', name, removals: [], arguments: [option] }, topic: name, steps };
      }),
  ];
}
