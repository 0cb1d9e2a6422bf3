/**
 * A `Feature` is code that runs inside the builder. A well-known one has a listener here. Any other is interpreted, and
 * is a gap all the same, as nothing shows that the interpreter has seen all that it does.
 */
import type { Place } from '../../../../model/place.ts';
import type { Reason } from '../../../../model/reason.ts';
import { type InitializationRule, listOption } from '../../../../model/request.ts';
import type { HostEnvironment } from '../../../hosted/build-time-jvm.ts';
import type { Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import { isOfTheBuilder } from '../../class-lists.ts';
import { okHttpFeature } from '../../libraries/okhttp.ts';
import { springFeature } from '../../libraries/spring.ts';
import type { Registries } from '../dynamic/registries.ts';
import { hostEnvironmentOf } from '../initialization/host-environment.ts';
import type { RecordedState } from '../initialization/recorded-state.ts';
import { interpretFeature, isFeature } from './interpreted-feature.ts';

export type FeatureModel = (
  build: Build,
  registries: Registries,
  reason: Reason,
  environment: HostEnvironment,
) => Listener;

const MODELS: ReadonlyMap<string, FeatureModel> = new Map([
  ['okhttp3.internal.graal.OkHttpFeature', okHttpFeature],
  ['org.springframework.aot.nativex.feature.PreComputeFieldFeature', springFeature],
]);

export interface Features {
  readonly listeners: readonly Listener[];
  /** What they add to `--initialize-at-build-time` and `--initialize-at-run-time`. */
  readonly initialization: readonly InitializationRule[];
}

export function createFeatures(build: Build, registries: Registries, recorded: RecordedState): Features {
  const { request, program, hierarchy } = build;
  const listeners: Listener[] = [];
  const initialization: InitializationRule[] = [];
  const seen = new Set(['']);

  function add(name: string, place: Place): void {
    if (seen.has(name)) return;
    seen.add(name);
    const reason = { kind: 'feature', detail: `${name} adds it`, place } as const;
    const model = MODELS.get(name);
    const environment = hostEnvironmentOf(program, hierarchy, recorded.initialContents);
    if (model) return void listeners.push(model(build, registries, reason, environment));
    reportUnknown(build, name, place);
    const type = hierarchy.find(name);
    if (!type || !isFeature(type)) return;
    const feature = interpretFeature(type, build, registries, environment, reason);
    listeners.push(feature.listener);
    initialization.push(...feature.initialization.map((rule) => ({ ...rule, place })));
    for (const required of feature.required) add(required, place);
  }

  for (const { value, place } of listOption(request, 'Features')) add(value, place);
  return { listeners, initialization };
}

function reportUnknown({ program, gap, warn }: Build, name: string, place: Place): void {
  gap({
    id: 'feature-not-modelled',
    severity: 'warning',
    message: `The feature ${name} runs only in the builder: the prediction has what its code plainly registers, and may lack more.`,
    place,
    fix: 'Write what else it registers as reachability metadata, and pass that too.',
  });
  if (program.sourceOf(name) || isOfTheBuilder(name)) return;
  warn({
    id: 'feature-not-found',
    severity: 'warning',
    message: `The feature ${name} is not on the class path or the module path, so the build will fail.`,
    place,
  });
}
