/**
 * Adds metadata and options to a build whose analysis has ended. They only ever add facts, and every rule is monotone, so
 * the solver can go on from its fixed point, and arrives where a new analysis would.
 */
import type { Metadata } from '../../model/metadata.ts';
import type { BuildRequest, HostedOption } from '../../model/request.ts';
import type { Fact } from '../pointsto/listener.ts';
import type { Build } from './build.ts';
import { metadataListener } from './plugins/dynamic/metadata.ts';
import type { Registries } from './plugins/dynamic/registries.ts';
import type { RecordedJdk } from './profile/recorded-jdk.ts';
import { triggerListener } from './profile/triggers.ts';

export interface Amendment {
  /** With no conditions, and no excluded resources. */
  readonly metadata: Metadata;
  /** Each comes from `resumableOption`. */
  readonly options: readonly HostedOption[];
}

/** The options that only fire a trigger of the profile. Any other may change an answer that the solver has used. */
export function resumableOption(argument: string): HostedOption | undefined {
  const place = { argument };
  const protocols = /^--enable-url-protocols=(.+)/.exec(argument)?.[1];
  if (protocols) return { name: 'EnableURLProtocols', value: protocols, place };
  return argument === '-H:+AddAllCharsets' ? { name: 'AddAllCharsets', value: 'true', place } : undefined;
}

export function amendedRequest(request: BuildRequest, { metadata: added, options }: Amendment): BuildRequest {
  const { metadata } = request;
  return {
    ...request,
    options: [...request.options, ...options],
    metadata: {
      ...metadata,
      reflection: [...metadata.reflection, ...added.reflection],
      jni: [...metadata.jni, ...added.jni],
      serialization: [...metadata.serialization, ...added.serialization],
      includedResources: [...metadata.includedResources, ...added.includedResources],
      bundles: [...metadata.bundles, ...added.bundles],
    },
  };
}

/** Registers what an amendment asks for, and returns the facts that follow. */
export function amendmentFacts(build: Build, jdk: RecordedJdk, registries: Registries, amendment: Amendment): Fact[] {
  const alone = { ...build, request: { ...build.request, ...amendment } };
  registries.resources.amend(amendment.metadata);
  const listeners = [
    metadataListener(alone, registries),
    ...(amendment.options.length > 0 ? [triggerListener(alone, jdk, registries)] : []),
  ];
  return listeners.flatMap((listener) => [...(listener.start?.() ?? [])]);
}
