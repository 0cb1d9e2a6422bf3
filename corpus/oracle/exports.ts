/** The JDK's internal packages that the builder uses. A GraalVM distribution exports them by itself. */

const INTERNALS: Readonly<Record<string, string>> = {
  'jdk.internal.vm.ci': `jdk.vm.ci.aarch64 jdk.vm.ci.amd64 jdk.vm.ci.code jdk.vm.ci.code.site jdk.vm.ci.code.stack
    jdk.vm.ci.common jdk.vm.ci.hotspot jdk.vm.ci.hotspot.aarch64 jdk.vm.ci.hotspot.amd64 jdk.vm.ci.hotspot.riscv64
    jdk.vm.ci.meta jdk.vm.ci.riscv64 jdk.vm.ci.runtime jdk.vm.ci.services`,
  'java.base': `com.sun.crypto.provider jdk.internal.access jdk.internal.event jdk.internal.loader jdk.internal.logger
    jdk.internal.misc jdk.internal.module jdk.internal.perf jdk.internal.platform jdk.internal.ref jdk.internal.reflect
    jdk.internal.util jdk.internal.vm jdk.internal.vm.annotation jdk.internal.foreign
    sun.invoke.util sun.net sun.net.www sun.nio.ch sun.reflect.annotation sun.reflect.generics.factory
    sun.reflect.generics.reflectiveObjects sun.reflect.generics.repository sun.reflect.generics.scope
    sun.reflect.generics.tree sun.security.jca sun.security.provider sun.security.ssl sun.security.util
    sun.security.x509 sun.text.spi sun.util sun.util.calendar sun.util.cldr sun.util.locale sun.util.locale.provider
    sun.util.resources jdk.internal jdk.internal.vm.vector sun.nio.fs sun.security.rsa`,
  'java.management': 'com.sun.jmx.mbeanserver sun.management',
  'jdk.management': 'com.sun.management.internal',
  'jdk.jfr': 'jdk.jfr.events jdk.jfr.internal jdk.jfr.internal.event jdk.jfr.internal.jfc jdk.jfr.internal.settings',
};

/** `more` are those of one release, as `MODULE/PACKAGE`. */
export function exportsTo(modules: string, more: readonly string[]): string[] {
  const common = Object.entries(INTERNALS).flatMap(([module, packages]) =>
    packages.split(/\s+/).map((name) => `${module}/${name}`),
  );
  return [...common, ...more].map((name) => `--add-exports=${name}=${modules}`);
}
