/** Sets up GraalVM's image builder from its JARs on Maven Central, so that it runs on a plain JDK. */
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import { cachedFolder } from '../cache.ts';
import { jdkHome } from '../jdks.ts';
import { maven } from '../maven.ts';
import { exportsTo } from './exports.ts';

export const DEFAULT_BUILDER = '25.0.2';

export interface Builder {
  readonly version: string;
  readonly jdk: string;
  /** Has the JARs in `lib/` and `upgrade/`, and C headers in `include/`. */
  readonly home: string;
}

/** The builder asks the C compiler for the layout of structs whose headers only a GraalVM distribution has. */
async function declareStructs(home: string, jdk: string): Promise<void> {
  const declare = (file: string, text: string): void => fs.writeFileSync(path.join(home, 'include', file), text);
  for (const cpu of ['AMD64', 'AArch64', 'RISCV64']) {
    const struct = `com.oracle.svm.core.${cpu.toLowerCase()}.${cpu}LibCHelper$CPUFeatures`;
    const { stdout } = await $({ cwd: home })`${jdk}/bin/javap -cp lib/svm.jar ${struct}`;
    const flags = [...stdout.matchAll(/boolean (\w+)\(/g)].map(([, name]) => `char ${name};`);
    declare(`${cpu.toLowerCase()}cpufeatures.h`, `typedef struct { ${flags.join(' ')} } CPUFeatures;\n`);
  }
  const parts = ['display', 'format'].flatMap((use) =>
    ['language', 'script', 'country', 'variant'].map((part) => `char *${use}_${part};`),
  );
  declare(
    'svm_locale.h',
    `#define SVM_LOCALE_INITIALIZATION_SUCCEEDED 0
#define SVM_LOCALE_INITIALIZATION_OUT_OF_MEMORY 1
typedef struct { ${parts.join(' ')} } svm_locale_props_t;\n`,
  );
}

/** Needs the JDK of the builder's feature version. */
export async function installBuilder(version: string = DEFAULT_BUILDER): Promise<Builder> {
  const jdk = jdkHome(Number.parseInt(version, 10));
  const home = await cachedFolder('builder', version, async (folder) => {
    for (const name of ['upgrade', 'include']) fs.mkdirSync(path.join(folder, name));
    fs.writeFileSync(
      path.join(folder, 'pom.xml'),
      `<project><modelVersion>4.0.0</modelVersion><groupId>corpus</groupId><artifactId>builder</artifactId>
      <version>1</version><dependencies><dependency><groupId>org.graalvm.nativeimage</groupId>
      <artifactId>svm</artifactId><version>${version}</version></dependency></dependencies></project>`,
    );
    await maven(['dependency:copy-dependencies', '-DoutputDirectory=lib', '-Dmdep.stripVersion=true'], folder);
    fs.renameSync(path.join(folder, 'lib/compiler.jar'), path.join(folder, 'upgrade/compiler.jar'));
    await declareStructs(folder, jdk);
  });
  return { version, jdk, home };
}

/** Compiles Java sources against the builder, into a folder with which its module can be patched. */
export function compilePatch({ version, jdk, home }: Builder, sources: readonly string[]): Promise<string> {
  const files = [...sources, path.join(import.meta.dirname, 'ProgressReporterCHelper.java')];
  const identity = [version, ...files.map((file) => fs.readFileSync(file, 'utf8'))].join('\n');
  const options = [
    ...['-nowarn', '-proc:none', '--add-modules=jdk.internal.vm.ci', '--limit-modules=java.se,jdk.internal.vm.ci'],
    ...exportsTo('ALL-UNNAMED').filter((option) => !/=jdk\.(jfr|management)\//.test(option)),
    ...['-cp', `${home}/lib/*${path.delimiter}${home}/upgrade/*`],
  ];
  return cachedFolder('builder-patch', identity, async (folder) => {
    await $`${jdk}/bin/javac -J-XX:TieredStopAtLevel=1 ${options} -d ${folder} ${files}`;
  });
}
