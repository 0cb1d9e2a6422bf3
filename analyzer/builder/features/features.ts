/** A `Feature` is code that runs inside the builder. A well-known one has a listener here; any other is a gap. */
import type { Placed } from '../../../model/place.ts';
import type { Reason } from '../../../model/reason.ts';
import { listOption } from '../../../model/request.ts';
import type { Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from '../dynamic/registries.ts';
import { okHttpFeature } from './okhttp.ts';
import { springFeature } from './spring.ts';

export type FeatureModel = (build: Build, registries: Registries, reason: Reason) => Listener;

const MODELS: ReadonlyMap<string, FeatureModel> = new Map([
  ['okhttp3.internal.graal.OkHttpFeature', okHttpFeature],
  ['org.springframework.aot.nativex.feature.PreComputeFieldFeature', springFeature],
]);

export function featureListeners(build: Build, registries: Registries): Listener[] {
  return listOption(build.request, 'Features')
    .filter(({ value }, index, all) => value !== '' && all.findIndex((other) => other.value === value) === index)
    .flatMap((feature) => {
      const { value: name, place } = feature;
      const model = MODELS.get(name);
      if (!model) reportUnknown(build, feature);
      return model?.(build, registries, { kind: 'feature', detail: `${name} adds it`, place }) ?? [];
    });
}

function reportUnknown({ program, gap, warn }: Build, { value: name, place }: Placed<string>): void {
  gap({
    id: 'feature-not-modelled',
    severity: 'warning',
    message: `The feature ${name} runs only in the builder: what it registers is missing from the prediction.`,
    place,
    fix: 'Write what it registers as reachability metadata, and pass that too.',
  });
  if (program.sourceOf(name) || /^(com\.oracle|org\.graalvm)\./.test(name)) return;
  warn({
    id: 'feature-not-found',
    severity: 'warning',
    message: `The feature ${name} is not on the class path or the module path, so the build will fail.`,
    place,
  });
}
