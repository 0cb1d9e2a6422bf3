/** `--enable-monitoring` adds parts of the builder's own runtime. The profile has what each adds to an empty program. */
import type { Placed } from '../../../model/place.ts';
import { NEWEST_GRAALVM } from '../../../model/release.ts';
import { type BuildRequest, listOption, valueOption } from '../../../model/request.ts';
import type { Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from '../plugins/dynamic/registries.ts';
import { MONITORING } from './format.ts';
import { remainderOf } from './holdings.ts';
import { loadProfile, type Profile } from './profile.ts';

/** The older switches, and the feature that each stands for. */
const SWITCHES = { AllowVMInspection: 'all', DumpThreadStacksOnSignal: 'threaddump' };

const ESTIMATED = `What monitoring adds is an estimate for this release: it was recorded on GraalVM ${NEWEST_GRAALVM}.`;

export function monitoringListener(build: Build, profile: Profile, registries: Registries): Listener {
  const wanted = featuresOf(build.request);
  const pending = MONITORING.flatMap((feature) => {
    const option = wanted.find(({ value }) => value === feature || value === 'all');
    if (!option) return [];
    const detail = `monitoring with ${feature} is enabled`;
    const own = profile.monitoring(feature);
    if (!own) build.gap({ id: 'monitoring-estimated', severity: 'note', message: ESTIMATED, place: option.place });
    const holdings = own ?? loadProfile(NEWEST_GRAALVM).monitoring(feature);
    return holdings ? { holdings, reason: { kind: 'option', detail, place: option.place } as const } : [];
  });
  return {
    start() {
      for (const { holdings, reason } of pending) {
        for (const { name, module } of holdings.resources) registries.resources.add(name, module, { reason });
      }
      return undefined;
    },
    idle: () => pending.splice(0).flatMap(({ holdings, reason }) => remainderOf(holdings, build, reason)),
  };
}

function featuresOf(request: BuildRequest): Placed<string>[] {
  const switched = Object.entries(SWITCHES).flatMap(([name, feature]) => {
    const option = valueOption(request, name);
    return option?.value === 'true' ? { ...option, value: feature } : [];
  });
  return [...listOption(request, 'EnableMonitoringFeatures'), ...switched];
}
