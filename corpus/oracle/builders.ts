/** What it takes to run each release of the builder on a plain JDK. */
import type { Graalvm } from '../../model/release.ts';

export interface BuilderSetup {
  /** On Maven Central. */
  readonly version: string;
  /** The builder's modules that only this release has. */
  readonly modules: readonly string[];
  /** The JDK's internal packages that only this release uses, as `MODULE/PACKAGE`. */
  readonly internals: readonly string[];
  /** For its JVM, given all its modules. */
  jvmOptions(modules: string): string[];
  /** Has it an option for `reachability-metadata.json`? */
  readonly readsCombinedMetadata: boolean;
  /** Given a module path, does its launcher add each JDK module that any module requires? */
  readonly addsRequiredJdkModules: boolean;
  /** The system properties by which the launcher hands on `--add-modules` and `--limit-modules`. */
  readonly moduleProperties: { readonly added: string; readonly limited: string };
  /** The package of the Graal compiler. The recorders' sources are written with that of the newest release. */
  readonly compilerPackage: string;
}

export const BUILDERS: Readonly<Record<Graalvm, BuilderSetup>> = {
  21: {
    version: '23.1.2',
    modules: ['jdk.internal.vm.compiler'],
    internals: [
      ...['jdk.internal.org.objectweb.asm', 'sun.reflect.misc'].map((name) => `java.base/${name}`),
      'jdk.management.agent/jdk.internal.agent',
    ],
    jvmOptions: () => [],
    readsCombinedMetadata: false,
    addsRequiredJdkModules: false,
    moduleProperties: {
      added: 'org.graalvm.nativeimage.module.addmods',
      limited: 'org.graalvm.nativeimage.module.limitmods',
    },
    compilerPackage: 'org.graalvm.compiler',
  },
  25: {
    version: '25.0.2',
    modules: ['org.graalvm.nativeimage.configure', 'jdk.graal.compiler'],
    internals: ['java.base/jdk.internal.constant'],
    jvmOptions: (modules) => ['--sun-misc-unsafe-memory-access=allow', `--enable-native-access=${modules}`],
    readsCombinedMetadata: true,
    addsRequiredJdkModules: true,
    moduleProperties: { added: 'svm.modulesupport.addedModules', limited: 'svm.modulesupport.limitedModules' },
    compilerPackage: 'jdk.graal.compiler',
  },
};
