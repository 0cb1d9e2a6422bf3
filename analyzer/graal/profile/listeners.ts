import type { Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import { impliedBy } from '../plugins/dynamic/provenance.ts';
import type { Registries } from '../plugins/dynamic/registries.ts';
import { baseImageListener } from './base-image.ts';
import { foldedJdkCalls } from './folded-calls.ts';
import { monitoringListener } from './monitoring.ts';
import type { RecordedJdk } from './recorded-jdk.ts';
import { triggerListener } from './triggers.ts';
import { varHandleListener } from './var-handles.ts';

/** The listeners for all that the builder does to the JDK. */
export function profileListeners(build: Build, jdk: RecordedJdk, registries: Registries): Listener[] {
  return [
    jdk.listener,
    baseImageListener(build, jdk, registries),
    monitoringListener(build, jdk.profile, registries),
    triggerListener(build, jdk, registries),
    heapMemberListener(build, jdk, registries),
    varHandleListener(build),
    foldedJdkCalls(build, jdk),
  ];
}

/** A method that a reflective object or a method handle in the heap stands for can be invoked. */
function heapMemberListener({ hierarchy }: Build, { heap }: RecordedJdk, { reflection }: Registries): Listener {
  return {
    idle: () =>
      heap.takeInvocable().flatMap(({ method: name, holder }) => {
        const method = hierarchy.findMethod(name);
        return method ? reflection.method(method, impliedBy(holder, 'an object in the heap stands for it')) : [];
      }),
  };
}
