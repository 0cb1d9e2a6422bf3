/** Runs the real builder: to the end of its analysis, with a `Feature` that writes down what it finds, or to an object file. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { $ } from 'zx/core';
import { exportsTo } from './exports.ts';
import { type Builder, compilePatch } from './install.ts';
import { type Invocation, translate, withOrigin } from './launcher.ts';

export interface Observer {
  /** The name of the `Feature`. Without one, nothing is written down. */
  readonly feature?: string;
  readonly sources: readonly string[];
  /** System properties that tell it what to do. */
  readonly properties: Readonly<Record<string, string>>;
}

const BUILDER_MODULE = 'org.graalvm.nativeimage.builder';
const COMMON_MODULES = ['builder', 'pointsto', 'base', 'objectfile'].map((name) => `org.graalvm.nativeimage.${name}`);

const JVM_OPTIONS = [
  ...['-XX:+UnlockExperimentalVMOptions', '-XX:+EnableJVMCI', '-XX:-UseJVMCICompiler', '-XX:+UseParallelGC'],
  ...['-XX:MaxRAMPercentage=60', '-Xss10m', '-Xshare:off'],
];

const PROPERTIES = {
  'java.awt.headless': 'true',
  'org.graalvm.vendor': 'oracle-run',
  'com.oracle.graalvm.isaot': 'true',
  'java.system.class.loader': 'com.oracle.svm.hosted.NativeImageSystemClassLoader',
  'org.graalvm.nativeimage.imagecode': 'buildtime',
  'jdk.internal.lambda.disableEagerInitialization': 'true',
  'java.lang.invoke.MethodHandle.DONT_INLINE_THRESHOLD': '-1',
  'java.lang.invoke.MethodHandle.PROFILE_GWT': 'false',
  'user.language': 'en',
  'user.country': 'US',
};

const ENVIRONMENT = {
  PATH: process.env.PATH,
  HOME: os.homedir(),
  LANG: 'C.UTF-8',
  USE_NATIVE_IMAGE_JAVA_PLATFORM_MODULE_SYSTEM: 'true',
  JVMCI_VERSION_CHECK: 'ignore',
};

function unlessEmpty(items: readonly string[], ...options: string[]): string[] {
  return items.length > 0 ? options : [];
}

/** With a module path, the launcher may add each JDK module that any observable module requires, the JDK's included. */
async function moduleOptions(builder: Builder, invocation: Invocation): Promise<string[]> {
  const { jdk, addsRequiredJdkModules, moduleProperties } = builder;
  const { classPath, modulePath, addedModules, limitedModules } = invocation;
  const system = (await $`${jdk}/bin/java --list-modules`).lines().map((line) => line.split('@')[0]);
  const script = path.join(import.meta.dirname, 'Required.java');
  const required =
    addsRequiredJdkModules && modulePath.length > 0 ? (await $`${jdk}/bin/java ${script} ${modulePath}`).lines() : [];
  const added = [...addedModules, ...required.filter((module) => system.includes(module))];
  const forBuilder = [
    ...added.filter((module) => system.includes(module) || module.startsWith('ALL-')),
    ...unlessEmpty(classPath, 'ALL-DEFAULT'),
  ];
  return [
    ...unlessEmpty(added, `-D${moduleProperties.added}=${added}`),
    ...unlessEmpty(limitedModules, `-D${moduleProperties.limited}=${limitedModules}`),
    ...unlessEmpty(forBuilder, `--add-modules=${forBuilder}`),
  ];
}

/** The command that starts the builder. It writes into `scratch`, and `stop` is the option that says how far it goes. */
async function commandOf(
  builder: Builder,
  observer: Observer,
  { args, cwd, scratch, stop }: { args: readonly string[]; cwd: string; scratch: string; stop: string },
): Promise<string[]> {
  const { version, jdk, home } = builder;
  const modules = [...COMMON_MODULES, ...builder.modules].join();
  const invocation = translate(args, cwd, builder.graalvm);
  const { classPath, modulePath } = invocation;
  const properties = { ...PROPERTIES, 'org.graalvm.version': version, ...observer.properties };
  const patch = await compilePatch(builder, observer.sources);
  const ownOptions = [
    ...[
      'Name=image',
      `Path=${scratch}`,
      `TempDirectory=${scratch}`,
      `CLibraryPath=${home}`,
      stop,
      'FallbackThreshold=0',
    ],
    'ImageBuildID=00000000-0000-0000-0000-000000000000',
    ...(observer.feature ? [`Features=${observer.feature}`] : []),
  ];
  return [
    `${jdk}/bin/java`,
    ...JVM_OPTIONS,
    ...builder.jvmOptions(modules),
    ...exportsTo(modules, builder.internals),
    ...Object.entries(properties).map(([name, value]) => `-D${name}=${value}`),
    ...invocation.javaOptions,
    ...(await moduleOptions(builder, invocation)),
    ...[`--upgrade-module-path=${home}/upgrade`, `--module-path=${home}/lib`],
    `--patch-module=${BUILDER_MODULE}=${patch}`,
    ...['--module', `${BUILDER_MODULE}/com.oracle.svm.hosted.NativeImageGeneratorRunner`],
    ...unlessEmpty(classPath, '-imagecp', classPath.join(':')),
    ...unlessEmpty(modulePath, '-imagemp', modulePath.join(':')),
    ...ownOptions.map((option) => withOrigin(option, 'driver')),
    ...invocation.hostedOptions,
  ];
}

/** `args` are those of `native-image`. The builder's log goes to stderr. A `wrapper`, such as `time`, runs its JVM. */
export async function runBuilder(
  builder: Builder,
  observer: Observer,
  args: readonly string[],
  cwd: string,
  wrapper: readonly string[] = [],
): Promise<void> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'oracle-'));
  try {
    const command = await commandOf(builder, observer, { args, cwd, scratch, stop: '+ReturnAfterAnalysis' });
    const shell = $({ cwd, env: ENVIRONMENT, stdio: ['ignore', 2, 2], nothrow: true });
    const { ok, exitCode } = await shell`${wrapper} ${command}`;
    if (!ok) throw new Error(`The builder failed with status ${exitCode}.`);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

/** Lets the builder compile the program into `scratch`. There is no object file if it refuses the program. */
export async function compileImage(
  builder: Builder,
  args: readonly string[],
  cwd: string,
  scratch: string,
  observer: Observer = { sources: [], properties: {} },
): Promise<{ objectFile?: string; log: string }> {
  const stop = '+ExitAfterRelocatableImageWrite';
  const command = await commandOf(builder, observer, { args, cwd, scratch, stop });
  const { ok, stdall: log } = await $({ cwd, env: ENVIRONMENT, nothrow: true, quiet: true })`${command}`;
  const written = fs.readdirSync(scratch, { recursive: true, encoding: 'utf8' });
  const name = written.find((file) => /^SVM-\d+\/[^/]+\.o$/.test(file));
  return ok && name ? { objectFile: path.join(scratch, name), log } : { log };
}
