import type { Place } from '../../../model/place.ts';
import { type Removal, removedNames } from '../../../model/removal.ts';
import type { BuildRequest, HostedOption } from '../../../model/request.ts';
import type { Source } from '../modules/program.ts';

/** The request without the entries that the removals name, and without all that the `gone` sources configured. */
export function requestWithout(
  request: BuildRequest,
  removals: readonly Removal[],
  gone: readonly Source[],
): BuildRequest {
  const places = [
    ...removals.flatMap((removal) => (removal.kind === 'entry' ? removal.place : [])),
    ...gone.map(({ path }) => ({ file: path })),
  ];
  const kept = <T extends { readonly place: Place }>(items: readonly T[]): T[] =>
    items.filter((item) => !places.some((place) => covers(place, item.place)));
  const modules = new Set([...removedNames(removals, 'module'), ...gone.map(({ module }) => module)]);
  const { metadata } = request;
  return {
    ...request,
    addedModules: kept(request.addedModules).filter(({ value }) => !modules.has(value)),
    initialization: kept(request.initialization),
    options: kept(request.options).flatMap((option) => withoutLocales(option, removedNames(removals, 'locale'))),
    metadata: {
      ...metadata,
      reflection: kept(metadata.reflection),
      jni: kept(metadata.jni),
      serialization: kept(metadata.serialization),
      includedResources: kept(metadata.includedResources),
      excludedResources: kept(metadata.excludedResources),
      bundles: kept(metadata.bundles),
    },
  };
}

function withoutLocales(option: HostedOption, tags: ReadonlySet<string>): HostedOption[] {
  if (option.name !== 'IncludeLocales') return [option];
  const kept = option.value.split(',').filter((tag) => !tags.has(tag));
  return kept.length > 0 ? [{ ...option, value: kept.join() }] : [];
}

/** What `outer` leaves open, `inner` is free to have. */
function covers(outer: Place, inner: Place): boolean {
  const parts = ['entry', 'line', 'column', 'argument'] as const;
  return outer.file === inner.file && parts.every((part) => outer[part] === undefined || outer[part] === inner[part]);
}
