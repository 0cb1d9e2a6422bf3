import type { Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import { classObjectListener, packageInfoListener, type TimeOf } from './class-objects.ts';
import { classCalls, primitiveClassOf } from './folding/class-calls.ts';
import { handleCalls } from './folding/handle-calls.ts';
import { registeringCalls } from './folding/registering-calls.ts';
import { localeDataListener } from './locale-data.ts';
import { metadataListener } from './metadata.ts';
import { preserveListener } from './preserve.ts';
import type { Registries } from './registries.ts';
import { serviceListener } from './services.ts';

/** The listeners for all that a program reaches without naming it in its bytecode. */
export function dynamicListeners(build: Build, registries: Registries, timeOf: TimeOf): Listener[] {
  return [
    metadataListener(build, registries),
    preserveListener(build, registries),
    serviceListener(build, registries),
    localeDataListener(build, registries.resources),
    classObjectListener(build, registries.reflection, timeOf),
    packageInfoListener(build),
    { calls: classCalls(build, registries), constantOf: (field) => primitiveClassOf(build, field) },
    { calls: handleCalls(build, registries, timeOf) },
    { calls: registeringCalls(build, registries) },
  ];
}
