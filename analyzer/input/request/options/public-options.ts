/** Every public option of `native-image`: how it takes its value, and what becomes of it. */
import type { Treatment } from '../../../../model/request.ts';

/** One that the launcher acts on itself. */
interface LauncherOption {
  readonly treatment: Treatment;
}

/** Another spelling of a builder option, whose entry in `hosted-options.ts` says how it is treated. */
interface Alias {
  /** What follows `-H:`. */
  readonly hosted: (value: string) => string;
  /** It has no default, so its name alone is a fault. */
  readonly needsValue?: boolean;
}

export type PublicOption = (LauncherOption | Alias) & {
  /** How many of the following words it takes, unless its value comes after `=`. */
  readonly words?: 1 | 2;
  /** Its value follows the name directly, as in `-Dkey=value`. */
  readonly prefix?: true;
};

const modelled = { treatment: 'modelled' } as const;
const noEffect = { treatment: 'no-effect' } as const;
const notModelled = { treatment: 'not-modelled' } as const;

const fixed = (hosted: string): Alias => ({ hosted: () => hosted });
const valued = (name: string, byDefault?: string): Alias => ({
  hosted: (value) => `${name}=${value || (byDefault ?? '')}`,
  needsValue: byDefault === undefined,
});
/** The empty name stands for every class. The launcher drops it from the end of a list, and only from there. */
const initialize = (time: string): Alias => ({
  hosted: (names) =>
    `ClassInitialization=${names
      .replace(/,+$/, '')
      .split(',')
      .map((name) => `${name}:${time}`)}`,
});
const assertions = (sign: string): Alias => ({ hosted: (scope) => `RuntimeAssertions=${sign}${scope}` });

const TABLE: Readonly<Record<string, PublicOption>> = {
  '-cp -classpath --class-path': { ...modelled, words: 1 },
  '-p --module-path': { ...modelled, words: 1 },
  '-m --module': { ...modelled, words: 1 },
  '-jar': { ...modelled, words: 1 },
  '--add-modules': { ...modelled, words: 1 },
  '--limit-modules': { ...modelled, words: 1 },
  '--exclude-config': { ...modelled, words: 2 },
  '--configurations-path': { ...modelled, words: 1 },
  '--bundle-apply': modelled,
  '--disable-@files': modelled,
  '-D': { ...modelled, prefix: true },
  '-E': { ...modelled, prefix: true },
  '-V': { ...modelled, prefix: true },
  '--macro: --language: --tool:': { ...modelled, prefix: true },

  '--shared': fixed('+SharedLibrary'),
  '--add-exports': { ...valued('AddExports'), words: 1 },
  '--add-opens': { ...valued('AddOpens'), words: 1 },
  '--add-reads': { ...valued('AddReads'), words: 1 },
  '--features': valued('Features'),
  '--initialize-at-build-time': initialize('build_time'),
  '--initialize-at-run-time --delay-class-initialization-to-runtime --rerun-class-initialization-at-runtime':
    initialize('run_time'),
  '--enable-http': fixed('EnableURLProtocols=http'),
  '--enable-https': fixed('EnableURLProtocols=https'),
  '--enable-url-protocols': valued('EnableURLProtocols'),
  '--enable-monitoring': valued('EnableMonitoringFeatures', 'all'),
  '--enable-native-access': { ...valued('EnableNativeAccess'), words: 1 },
  '--link-at-build-time': valued('LinkAtBuildTime', ''),
  '--link-at-build-time-paths': valued('LinkAtBuildTimePaths'),
  '--exact-reachability-metadata': valued('ThrowMissingRegistrationErrors', ''),
  '--exact-reachability-metadata-path': valued('ThrowMissingRegistrationErrorsPaths'),
  '--future-defaults': valued('FutureDefaults', 'all'),
  '-ea -enableassertions': assertions('+'),
  '-da -disableassertions': assertions('-'),
  '-esa -enablesystemassertions': fixed('+RuntimeSystemAssertions'),
  '-dsa -disablesystemassertions': fixed('-RuntimeSystemAssertions'),
  '--gc': valued('SupportedGCs'),
  '--target': valued('TargetPlatform'),
  '--no-fallback': fixed('FallbackThreshold=0'),
  '--auto-fallback': fixed('FallbackThreshold=5'),
  '--layer-create': valued('LayerCreate'),
  '--layer-use': valued('LayerUse'),
  '-o': { ...valued('Name'), words: 1 },
  '-O': { ...valued('Optimize'), prefix: true },
  '-g': fixed('GenerateDebugInfo=2'),
  '-march': valued('MicroArchitecture'),
  '--static': fixed('+StaticExecutable'),
  '--static-nolibc': fixed('+StaticExecutableWithDynamicLibC'),
  '--libc': valued('UseLibC'),
  '--parallelism': valued('NumberOfThreads'),
  '--color': valued('Color', 'always'),
  '--silent': fixed('+BuildOutputSilent'),
  '--native-compiler-path': valued('CCompilerPath'),
  '--native-compiler-options': valued('CCompilerOption'),
  '--native-image-info': fixed('+DumpTargetInfo'),
  '--trace-class-initialization': valued('TraceClassInitialization'),
  '--trace-object-instantiation': valued('TraceObjectInstantiation'),
  '--list-cpu-features': fixed('+ListCPUFeatures'),
  '--list-modules': fixed('+ListModules'),
  '--allow-incomplete-classpath': fixed('+AllowIncompleteClasspath'),
  '--report-unsupported-elements-at-runtime': fixed('+ReportUnsupportedElementsAtRuntime'),
  '--configure-reflection-metadata': fixed('+ConfigureReflectionMetadata'),
  '--enable-all-security-services': fixed('+EnableAllSecurityServices'),
  '--install-exit-handlers': fixed('+InstallExitHandlers'),
  '--strict-image-heap': fixed('+StrictImageHeap'),

  '-J': { ...noEffect, prefix: true },
  '-R:': { ...noEffect, prefix: true },
  '--server-': { ...noEffect, prefix: true },
  '--emit': { ...noEffect, words: 1 },
  '--expert-options-detail': { ...noEffect, words: 1 },
  '--bundle-create --dry-run --verbose --debug-attach --diagnostics-mode --enable-preview --enable-sbom': noEffect,
  '--help --help-extra --version --expert-options --expert-options-all --print-options': noEffect,
  '--no-server --verbose-server --pgo --illegal-native-access --sun-misc-unsafe-memory-access': noEffect,

  '--force-fallback --pgo-instrument --pgo-sampling': notModelled,
};

export const PUBLIC_OPTIONS: ReadonlyMap<string, PublicOption> = new Map(
  Object.entries(TABLE).flatMap(([names, option]) => names.split(' ').map((name) => [name, option])),
);

/** How many of the words after this one belong to it: 1 for `-cp`, 2 for `--exclude-config`, 0 for `--class-path=a`. */
export function wordsTakenBy(word: string): number {
  return PUBLIC_OPTIONS.get(word)?.words ?? 0;
}
