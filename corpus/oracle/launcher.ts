/**
 * Stands in for the `native-image` launcher, which is not published: paths, the entry point, public options and the
 * configuration inside each JAR. It shares no code with the analyzer, whose answers it is there to check.
 */
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import { type Graalvm, NEWEST_GRAALVM } from '../../model/release.ts';
import { BUILDERS } from './builders.ts';

export interface Invocation {
  readonly graalvm: Graalvm;
  readonly classPath: string[];
  readonly modulePath: string[];
  readonly addedModules: string[];
  readonly limitedModules: string[];
  /** For the builder's JVM. */
  readonly javaOptions: string[];
  /** For the builder, each with its origin. */
  readonly hostedOptions: string[];
  readonly exclusions: { readonly jar: RegExp; readonly resource: RegExp }[];
}

const initialization =
  (time: string) =>
  (names = '') =>
    `ClassInitialization=${names.split(',').map((name) => `${name}:${time}`)}`;

/** Public options, and the builder options that they stand for. */
const HOSTED: Readonly<Record<string, (value?: string) => string>> = {
  '--features': (value) => `Features=${value}`,
  '--initialize-at-build-time': initialization('build_time'),
  '--initialize-at-run-time': initialization('run_time'),
  '--enable-url-protocols': (value) => `EnableURLProtocols=${value}`,
  '--enable-http': () => 'EnableURLProtocols=http',
  '--enable-https': () => 'EnableURLProtocols=https',
  '--enable-monitoring': (value = 'all') => `EnableMonitoringFeatures=${value}`,
  '--link-at-build-time': (value = '') => `LinkAtBuildTime=${value}`,
  '--exact-reachability-metadata': (value = '') => `ThrowMissingRegistrationErrors=${value}`,
  '--add-exports': (value) => `AddExports=${value}`,
  '--add-opens': (value) => `AddOpens=${value}`,
  '--add-reads': (value) => `AddReads=${value}`,
  '--strict-image-heap': () => '+StrictImageHeap',
  '--report-unsupported-elements-at-runtime': () => '+ReportUnsupportedElementsAtRuntime',
  '--shared': () => '+SharedLibrary',
};

const IGNORED = new Set([
  '--no-fallback',
  '--verbose',
  '--install-exit-handlers',
  '--allow-incomplete-classpath',
  '--enable-all-security-services',
  '--enable-native-access',
  '-H:+UnlockExperimentalVMOptions',
  '-H:-UnlockExperimentalVMOptions',
]);

const METADATA_FILES: Readonly<Record<string, string>> = {
  'reflect-config.json': 'ReflectionConfiguration',
  'resource-config.json': 'ResourceConfiguration',
  'jni-config.json': 'JNIConfiguration',
  'proxy-config.json': 'DynamicProxyConfiguration',
  'serialization-config.json': 'SerializationConfiguration',
  'reachability-metadata.json': 'ReachabilityMetadata',
};

export function withOrigin(option: string, origin: string): string {
  return `-H:${option.replace(/^[^=]*/, (name) => `${name}@${origin}`)}`;
}

function filesIn(folder: string): string[] {
  return fs
    .readdirSync(folder)
    .sort()
    .map((name) => path.join(folder, name));
}

function classPathEntries(entry: string): string[] {
  return entry.endsWith('*') ? filesIn(path.dirname(entry)).filter((file) => file.endsWith('.jar')) : [entry];
}

function modulePathEntries(entry: string): string[] {
  const isModule = !fs.statSync(entry).isDirectory() || fs.existsSync(path.join(entry, 'module-info.class'));
  return isModule ? [entry] : filesIn(entry);
}

function consume(args: readonly string[], origin: string, cwd: string, into: Invocation): void {
  const queue = [...args];
  const next = (): string => queue.shift() ?? '';
  const hosted = (option: string): number => into.hostedOptions.push(withOrigin(option, origin));
  while (queue.length > 0) {
    const arg = next();
    const [name, inline]: (string | undefined)[] = arg.startsWith('--') ? arg.split(/=(.*)/s) : [arg];
    const value = (): string => inline ?? next();
    const paths = (): string[] =>
      value()
        .split(':')
        .map((entry) => path.resolve(cwd, entry));
    if (name === undefined || IGNORED.has(name)) continue;
    if (['-cp', '-classpath', '--class-path'].includes(name)) into.classPath.push(...paths().flatMap(classPathEntries));
    else if (['-p', '--module-path'].includes(name)) into.modulePath.push(...paths().flatMap(modulePathEntries));
    else if (['-m', '--module'].includes(name)) {
      const [module, main] = value().split('/');
      hosted(`Module=${module}`);
      if (main) hosted(`Class=${main}`);
    } else if (name === '--add-modules') into.addedModules.push(...value().split(','));
    else if (name === '--limit-modules') into.limitedModules.push(...value().split(','));
    else if (name === '--exclude-config') into.exclusions.push({ jar: RegExp(next()), resource: RegExp(next()) });
    else if (name in HOSTED) hosted(HOSTED[name](inline));
    else if (arg.startsWith('-H:')) hosted(arg.slice(3));
    else if (arg.startsWith('-D')) into.javaOptions.push(arg);
    else if (arg.startsWith('-J')) into.javaOptions.push(arg.slice(2));
    else if (arg.startsWith('-')) throw new Error(`The oracle does not translate ${arg}; pass its -H: form.`);
    else hosted(`Class=${arg}`);
  }
}

function entriesOf(root: string): { names: string[]; read(name: string): string } {
  if (fs.statSync(root).isDirectory()) {
    const names = fs.readdirSync(root, { recursive: true, encoding: 'utf8' });
    return { names, read: (name) => fs.readFileSync(path.join(root, name), 'utf8') };
  }
  const names = $.sync({ nothrow: true, quiet: true })`unzip -Z1 ${root}`.lines();
  return { names, read: (name) => $.sync`unzip -p ${root} ${name}`.stdout };
}

function wordsOfProperty(properties: string, key: string): string[] {
  const text = properties.replace(/^\s*[#!].*$/gm, '').replace(/\\\r?\n\s*/g, '');
  const value = text.match(RegExp(`^\\s*${key}\\s*[=:](.*)`, 'm'))?.[1] ?? '';
  return value.replace(/\\(.)/g, '$1').split(/\s+/).filter(Boolean);
}

function consumeConfigurationOf(root: string, cwd: string, into: Invocation): void {
  const { names, read } = entriesOf(root);
  for (const name of names.filter((entry) => entry.startsWith('META-INF/native-image/'))) {
    if (into.exclusions.some(({ jar, resource }) => jar.test(root) && resource.test(`/${name}`))) continue;
    const origin = root.endsWith('.jar') ? `jar:file://${root}!/${name}` : `file://${root}/${name}`;
    const kind = METADATA_FILES[path.basename(name)];
    const isRead = kind !== 'ReachabilityMetadata' || BUILDERS[into.graalvm].readsCombinedMetadata;
    if (kind && isRead) consume([`-H:${kind}Resources=${name}`], origin, cwd, into);
    if (path.basename(name) !== 'native-image.properties') continue;
    const properties = read(name).replaceAll(/\$\{\.}/g, path.dirname(name));
    consume(wordsOfProperty(properties, 'Args'), origin, cwd, into);
    into.javaOptions.push(...wordsOfProperty(properties, 'JavaArgs'));
  }
}

export function translate(args: readonly string[], cwd: string, graalvm: Graalvm = NEWEST_GRAALVM): Invocation {
  const invocation: Invocation = {
    graalvm,
    classPath: [],
    modulePath: [],
    addedModules: [],
    limitedModules: [],
    javaOptions: [],
    hostedOptions: [],
    exclusions: [],
  };
  consume(args, 'user', cwd, invocation);
  for (const root of [...invocation.classPath, ...invocation.modulePath]) consumeConfigurationOf(root, cwd, invocation);
  return invocation;
}
