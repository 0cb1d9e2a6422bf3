/** Sets up GraalVM's image builder from its JARs on Maven Central, so that it runs on a plain JDK. */
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import { type Graalvm, NEWEST_GRAALVM, parseGraalvm } from '../../model/release.ts';
import { cachedFolder } from '../cache.ts';
import { GRAALVM_OPTION } from '../cases.ts';
import { jdkHome } from '../jdks.ts';
import { maven } from '../maven.ts';
import { BUILDERS, type BuilderSetup } from './builders.ts';
import { exportsTo } from './exports.ts';

export interface Builder extends BuilderSetup {
  readonly graalvm: Graalvm;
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

/** Needs the release's JDK. `version` picks another update of its builder. */
export async function installBuilder(
  graalvm: Graalvm = NEWEST_GRAALVM,
  version: string = BUILDERS[graalvm].version,
): Promise<Builder> {
  const jdk = jdkHome(graalvm);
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
  return { ...BUILDERS[graalvm], graalvm, version, jdk, home };
}

/** The command-line options by which a script picks its builder. */
export const BUILDER_OPTIONS = {
  graalvm: GRAALVM_OPTION,
  builder: { type: 'string' },
} as const;

export function installChosenBuilder({ graalvm, builder }: { graalvm: string; builder?: string }): Promise<Builder> {
  return installBuilder(parseGraalvm(graalvm), builder);
}

/** The Java sources of a folder, and those of its subfolder for this release. */
export function sourcesIn(folder: string, graalvm: Graalvm): string[] {
  return [folder, path.join(folder, `graalvm-${graalvm}`)].flatMap((parent) =>
    fs
      .readdirSync(parent)
      .filter((name) => name.endsWith('.java'))
      .map((name) => path.join(parent, name)),
  );
}

/** Compiles Java sources against the builder, into a folder with which its module can be patched. */
export function compilePatch(builder: Builder, sources: readonly string[]): Promise<string> {
  const { version, jdk, home, internals, compilerPackage } = builder;
  const files = [...sources, path.join(import.meta.dirname, 'ProgressReporterCHelper.java')];
  const texts = files.map((file) =>
    fs.readFileSync(file, 'utf8').replaceAll(BUILDERS[NEWEST_GRAALVM].compilerPackage, compilerPackage),
  );
  const options = [
    ...['-nowarn', '-proc:none', '--add-modules=jdk.internal.vm.ci', '--limit-modules=java.se,jdk.internal.vm.ci'],
    ...exportsTo('ALL-UNNAMED', internals).filter((option) => !/=jdk\.(jfr|management)/.test(option)),
    ...['-cp', `${home}/lib/*${path.delimiter}${home}/upgrade/*`],
  ];
  return cachedFolder('builder-patch', [version, ...texts].join('\n'), async (folder) => {
    const copies = files.map((file) => path.join(folder, path.basename(file)));
    for (const [i, copy] of copies.entries()) fs.writeFileSync(copy, texts[i]);
    await $`${jdk}/bin/javac -J-XX:TieredStopAtLevel=1 ${options} -d ${folder} ${copies}`;
    for (const copy of copies) fs.rmSync(copy);
  });
}
