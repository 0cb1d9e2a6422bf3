/**
 * All that differs between the releases of GraalVM, apart from their profiles. The rest of the code asks these switches,
 * and never for a release's number. docs/profile.md says how to add a release.
 */
import { InputError } from './diagnostic.ts';

/** A release goes by the feature version of its JDK. */
export const GRAALVM_RELEASES = [21, 25] as const;
export type Graalvm = (typeof GRAALVM_RELEASES)[number];
export const NEWEST_GRAALVM = 25;

export interface Release {
  readonly graalvm: Graalvm;
  /** The update that the profile was recorded on, unless the JDK or `--graalvm` names another. */
  readonly update: number;
  /** Does code wait for its conditions, and for the calls before it to return? Only then do primitive values matter. */
  readonly predicates: boolean;
  /** Is a class reachable as soon as the compiler parses an access to one of its fields, even in code that it then drops? */
  readonly reachesParsedFields: boolean;
  /** Does a class whose initializer has no side effects get initialized at build time, with no option that asks for it? */
  readonly provesInitializersSafe: boolean;
  /** The default of `--report-unsupported-elements-at-runtime`. Without it, reaching what is deleted fails the build. */
  readonly defersUnsupportedElements: boolean;
  /** Is the static method `provider` of a service provider registered? If not, all its methods can only be listed. */
  readonly registersProviderMethods: boolean;
  /** Does a `type` entry put the certificates of a signed JAR into the image, unseen by the analysis? */
  readonly storesSigners: boolean;
  /** Does one excluded provider take its whole service with it? */
  readonly excludesWholeService: boolean;
  /**
   * How much of `reachability-metadata.json` is read. `schema-1.0` ignores every condition, and all that later schemas
   * added. With `none`, the `globs` of a `resource-config.json` are not read either.
   */
  readonly reachabilityMetadata: 'none' | 'schema-1.0' | 'all';
  /** Is a resource pattern that is one `\Q…\E` quotation read as a glob, which looks only on the class path? */
  readonly readsQuotationsAsGlobs: boolean;
  /** Given a module path, does the launcher add each JDK module that any module requires? */
  readonly addsRequiredJdkModules: boolean;
  /** The modules that the builder runs in, and what each requires besides `java.base`. */
  readonly builderModules: Readonly<Record<string, readonly string[]>>;
  /** Those of which every image has classes. */
  readonly builderModulesInUse: readonly string[];
}

const COLLECTIONS = 'org.graalvm.collections';
const WORD = 'org.graalvm.word';
const API = 'org.graalvm.nativeimage';
const BASE = `${API}.base`;
const TRUFFLE = 'org.graalvm.truffle.compiler';
const ESPRESSO = 'org.graalvm.espresso.shared.svm';
const JVMCI = 'jdk.internal.vm.ci';
const PROXIES = ['jdk.proxy1', 'jdk.proxy2', 'jdk.proxy3'];
export const BUILDER_MAIN_MODULE = `${API}.builder`;

/** The builder's modules around its compiler's. `more` has further modules, and further `requires` of these. */
function modulesAround(compiler: string, more: Release['builderModules']): Release['builderModules'] {
  const common = [compiler, JVMCI, COLLECTIONS, API, WORD];
  const modules: Record<string, readonly string[]> = {
    [COLLECTIONS]: [],
    [WORD]: [],
    [API]: [WORD],
    [TRUFFLE]: ['java.logging', 'java.management', 'jdk.management', 'jdk.unsupported'],
    [compiler]: ['java.logging', JVMCI, COLLECTIONS, TRUFFLE, WORD],
    [BASE]: [...common, 'java.sql', 'java.xml'],
    [`${API}.objectfile`]: common,
    [`${API}.pointsto`]: [...common, BASE, 'java.management', 'jdk.management'],
    [BUILDER_MAIN_MODULE]: [
      ...[...common, BASE, TRUFFLE, `${API}.objectfile`, `${API}.pointsto`],
      ...['java.compiler', 'java.management', 'jdk.jfr', 'jdk.management', 'jdk.zipfs'],
    ],
    ...Object.fromEntries(PROXIES.map((name) => [name, []])),
  };
  for (const [name, required] of Object.entries(more)) modules[name] = [...(modules[name] ?? []), ...required];
  return modules;
}

const IN_USE = [BUILDER_MAIN_MODULE, BASE, JVMCI, COLLECTIONS, API, WORD, ...PROXIES];

const RELEASES: Readonly<Record<Graalvm, (update?: number) => Release>> = {
  21: (update = 2) => ({
    graalvm: 21,
    update,
    predicates: false,
    reachesParsedFields: true,
    provesInitializersSafe: true,
    defersUnsupportedElements: false,
    registersProviderMethods: false,
    storesSigners: false,
    excludesWholeService: false,
    reachabilityMetadata: update < 5 ? 'none' : 'schema-1.0',
    readsQuotationsAsGlobs: false,
    addsRequiredJdkModules: false,
    builderModules: modulesAround('jdk.internal.vm.compiler', { 'jdk.internal.vm.compiler': ['jdk.unsupported'] }),
    builderModulesInUse: [...IN_USE, 'jdk.internal.vm.compiler'],
  }),
  25: (update = 2) => ({
    graalvm: 25,
    update,
    predicates: true,
    reachesParsedFields: false,
    provesInitializersSafe: false,
    defersUnsupportedElements: true,
    registersProviderMethods: true,
    storesSigners: true,
    excludesWholeService: true,
    reachabilityMetadata: 'all',
    readsQuotationsAsGlobs: true,
    addsRequiredJdkModules: true,
    builderModules: modulesAround('jdk.graal.compiler', {
      [ESPRESSO]: [COLLECTIONS],
      [BASE]: [`${API}.libgraal`],
      [`${API}.libgraal`]: [API, WORD],
      [`${API}.configure`]: ['jdk.graal.compiler', JVMCI, COLLECTIONS, API, WORD, BASE],
      [`${API}.shaded.capnproto`]: [],
      [BUILDER_MAIN_MODULE]: [
        ...['java.instrument', ESPRESSO],
        ...['configure', 'libgraal', 'shaded.capnproto'].map((part) => `${API}.${part}`),
      ],
    }),
    builderModulesInUse: [...IN_USE, 'jdk.graal.compiler', `${API}.configure`],
  }),
};

/** From the value of `--graalvm`, such as `21` or `21.0.8`. */
export function parseGraalvm(text: string): Graalvm {
  const graalvm = GRAALVM_RELEASES.find((each) => RegExp(`^${each}(\\.\\d+){0,3}$`).test(text));
  if (graalvm) return graalvm;
  throw new InputError({
    id: 'usage',
    message: `There is no profile of GraalVM ${text}.`,
    place: { argument: `--graalvm ${text}` },
    fix: `Name ${GRAALVM_RELEASES.join(' or ')}, or an update such as 21.0.8.`,
  });
}

/** Of two that are equally near to a feature version of the JDK, the newer. */
export function nearestGraalvm(feature: number): Graalvm {
  return GRAALVM_RELEASES.toSorted((a, b) => Math.abs(a - feature) - Math.abs(b - feature) || b - a)[0];
}

/** The first of the versions that is one of this release, and has more than its number, gives the update. */
export function releaseOf(graalvm: Graalvm, ...versions: (string | undefined)[]): Release {
  const parts = versions.map((version = '') => version.split('.').map((part) => Number.parseInt(part, 10)));
  return RELEASES[graalvm](parts.find(([feature, , update]) => feature === graalvm && update >= 0)?.[2]);
}

/** As `--graalvm` takes it. */
export function versionOf({ graalvm, update }: Release): string {
  return `${graalvm}.0.${update}`;
}

/** Do new entries belong in `reflect-config.json` and its kin? Every update of such a release reads those in full. */
export function needsLegacyMetadata(feature: number): boolean {
  return releaseOf(nearestGraalvm(feature)).reachabilityMetadata !== 'all';
}
