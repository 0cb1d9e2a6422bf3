/**
 * A `Feature` is code that runs inside the builder. A well-known one has a model. Any other is interpreted, and is
 * reported as a gap all the same, as nothing shows that the interpreter has seen all that it does.
 */
import type { Place } from '../../../../model/place.ts';
import { type InitializationRule, listOption } from '../../../../model/request.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import type { JavaObject } from '../../../hosted/values.ts';
import type { JavaType } from '../../../jvm/types.ts';
import type { Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import { isOfTheBuilder } from '../../class-lists.ts';
import { okHttpFeature } from '../../libraries/okhttp.ts';
import { springFeature } from '../../libraries/spring.ts';
import type { Registries } from '../dynamic/registries.ts';
import type { Transformations } from '../initialization/transformations.ts';
import type { FeatureModel } from './feature-model.ts';
import { FeatureRunner } from './feature-runner.ts';

const MODELS: ReadonlyMap<string, FeatureModel> = new Map([
  ['okhttp3.internal.graal.OkHttpFeature', okHttpFeature],
  ['org.springframework.aot.nativex.feature.PreComputeFieldFeature', springFeature],
]);

export interface Features {
  readonly listeners: readonly Listener[];
  /** What they add to `--initialize-at-build-time` and `--initialize-at-run-time`. */
  readonly rules: readonly InitializationRule[];
  /** What they have put into `ImageSingletons`, by its key. */
  readonly singletons: ReadonlyMap<JavaType, JavaObject>;
  readonly transformations: Transformations;
}

export function createFeatures(build: Build, registries: Registries, jvm: BuildTimeJvm): Features {
  const listeners: Listener[] = [];
  const runner = new FeatureRunner(build, registries, jvm);
  const seen = new Set(['']);

  function add(name: string, place: Place): void {
    if (seen.has(name)) return;
    seen.add(name);
    const reason = { kind: 'feature', detail: `${name} adds it`, place } as const;
    const model = MODELS.get(name);
    if (model) {
      listeners.push(model({ build, registries, jvm, reason }));
      return;
    }
    reportUnknown(build, name, place);
    const type = build.hierarchy.find(name);
    for (const required of type ? runner.add(type, reason) : []) add(required, place);
  }

  for (const { value, place } of listOption(build.request, 'Features')) add(value, place);
  const { rules, singletons, transformations } = runner;
  return { listeners: [...listeners, runner.setUp()], rules, singletons, transformations };
}

function reportUnknown({ program, gap, refuse }: Build, name: string, place: Place): void {
  gap({
    id: 'feature-not-modelled',
    severity: 'warning',
    message: `The feature ${name} runs only in the builder: the prediction has what its code plainly registers, and may lack more.`,
    place,
    fix: 'Write what else it registers as reachability metadata, and pass that too.',
  });
  if (program.sourceOf(name) || isOfTheBuilder(name)) return;
  const message = `The feature ${name} is not found on the class path or module path, so the build will fail.`;
  refuse({ subject: name, diagnostic: { id: 'feature-not-found', severity: 'warning', message, place } });
}
