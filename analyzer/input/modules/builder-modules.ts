/** The modules that GraalVM runs its builder in. They decide which modules of the JDK a build has to start with. */
import type { ModuleDescriptor } from '../../../model/module.ts';
import type { Release } from '../../../model/release.ts';

/** The packages of the JDK that the builder opens to itself. */
export const OPEN_TO_BUILDER: ReadonlySet<string> = new Set(
  'java.lang java.lang.invoke java.security sun.nio.ch sun.security.x509'.split(' '),
);

/** The internal packages of `java.base` that are exported to the builder. */
export const EXPORTED_TO_BUILDER: ReadonlySet<string> = new Set(
  `com.sun.crypto.provider jdk.internal jdk.internal.access jdk.internal.constant jdk.internal.event jdk.internal.foreign
  jdk.internal.loader jdk.internal.logger jdk.internal.misc jdk.internal.module jdk.internal.perf jdk.internal.platform
  jdk.internal.ref jdk.internal.util jdk.internal.vm jdk.internal.vm.annotation jdk.internal.vm.vector sun.invoke.util
  sun.net sun.net.www sun.nio.fs sun.reflect.annotation sun.reflect.generics.factory
  sun.reflect.generics.reflectiveObjects sun.reflect.generics.repository sun.reflect.generics.scope
  sun.reflect.generics.tree sun.security.jca sun.security.provider sun.security.rsa sun.security.ssl sun.security.util
  sun.text.spi sun.util sun.util.calendar sun.util.cldr sun.util.locale sun.util.locale.provider
  sun.util.resources`.split(/\s+/),
);

/**
 * The given modules as they are when the builder runs: with its own added, and in place of the empty ones that an
 * ordinary JDK has under their names.
 */
export function withBuilderModules(descriptors: readonly ModuleDescriptor[], release: Release): ModuleDescriptor[] {
  const all = new Map(descriptors.map((descriptor) => [descriptor.name, descriptor]));
  for (const [name, required] of Object.entries(release.builderModules)) {
    const requires = ['java.base', ...required].map((each) => ({ name: each, transitive: false, static: false }));
    const empty = { name, kind: 'normal', exports: [], opens: [], uses: [], provides: [], packages: [] } as const;
    all.set(name, { ...(all.get(name) ?? empty), requires });
  }
  return [...all.values()];
}
