import type { Diagnostic } from './diagnostic.ts';
import type { Finding } from './finding.ts';
import type { Metadata } from './metadata.ts';
import type { Place, Placed } from './place.ts';
import type { Release } from './release.ts';

/** Environment variables, as `process.env` has them. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** A JAR, a jmod or a folder; with `inner`, a JAR (`lib/a.jar`) or a folder (`classes/`) within the archive. */
export interface Location {
  /** Absolute. */
  readonly path: string;
  /** Levels are joined by `!/`. */
  readonly inner?: string;
  /** The entries whose names start with one of these are not part of it: the packaging of a fat JAR. */
  readonly without?: readonly string[];
}

export interface PathEntry extends Location {
  /** The folder of modules that it was found in. */
  readonly folder?: string;
  readonly place: Place;
}

/** One target of `--add-exports`, `--add-opens` or `--add-reads`. The target may be `ALL-UNNAMED`. */
export interface AccessGrant {
  readonly kind: 'exports' | 'opens' | 'reads';
  readonly module: string;
  readonly package?: string;
  readonly target: string;
  readonly place: Place;
}

export interface InitializationRule {
  /** A class or a package. Empty for everything. */
  readonly name: string;
  readonly time: 'build' | 'run';
  readonly place: Place;
}

/** A builder option under its `-H:` name, however it was spelt. A boolean's value is `true` or `false`. */
export interface HostedOption {
  readonly name: string;
  readonly value: string;
  readonly place: Place;
}

/** What an option means to the prediction. `no-effect` is no effect on what is reachable. */
export type Treatment = 'modelled' | 'no-effect' | 'not-modelled';

/** One argument with its values, from any source. */
export interface Setting {
  /** As it was written: `-cp a.jar`, `--enable-http`. */
  readonly argument: string;
  readonly place: Place;
  readonly treatment: Treatment | 'unknown';
  /** The later setting that took its place. */
  readonly overriddenBy?: Place;
}

export type MetadataFormat =
  | 'reachability'
  | 'reflection'
  | 'jni'
  | 'proxy'
  | 'serialization'
  | 'serialization-deny'
  | 'resources'
  | 'predefined-classes';

/** A file that configures the build, or would have. */
export interface ConfigurationFile {
  readonly format: MetadataFormat | 'arguments' | 'properties' | 'manifest' | 'bundle';
  readonly place: Place;
  /** The `--exclude-config` that kept it out. */
  readonly excludedBy?: Place;
  /** Set if this release of the builder does not read such a file. */
  readonly unread?: true;
}

/** All that a build was asked for, from every source, in the builder's order. */
export interface BuildRequest {
  readonly arguments: readonly string[];
  readonly workingDirectory: string;
  /** The values of `--project`, `--metadata-repository` and `--graalvm`. With `arguments`, they give the same build again. */
  readonly project?: string;
  readonly metadataRepository?: string;
  readonly graalvm?: string;
  /** The builder that is predicted. */
  readonly release: Release;
  /** With wildcards and each manifest's `Class-Path` expanded. */
  readonly classPath: readonly PathEntry[];
  /** With each folder of modules expanded: one entry is one module. */
  readonly modulePath: readonly PathEntry[];
  /** The folders on the module path that gave no entry. The resources of a module may be in one. */
  readonly foldersWithoutModule: readonly string[];
  readonly mainModule?: Placed<string>;
  readonly mainClass?: Placed<string>;
  readonly sharedLibrary: boolean;
  readonly imageName?: Placed<string>;
  readonly addedModules: readonly Placed<string>[];
  readonly limitedModules: readonly Placed<string>[];
  readonly accessGrants: readonly AccessGrant[];
  readonly initialization: readonly InitializationRule[];
  /** System properties of the builder (`-D`). */
  readonly properties: Readonly<Record<string, string>>;
  /** The environment variables that the builder may see (`-E`). */
  readonly environment: Readonly<Record<string, string>>;
  readonly options: readonly HostedOption[];
  readonly metadata: Metadata;
  /** The entries that only a later release of the builder reads. */
  readonly unreadMetadata: Metadata;
  /** What the fields above were made from, in the order in which it was applied. */
  readonly settings: readonly Setting[];
  readonly files: readonly ConfigurationFile[];
  readonly warnings: readonly Diagnostic[];
  /** The options and metadata that the prediction does not follow. */
  readonly gaps: readonly Diagnostic[];
  /** What preimage reads as it was meant, and `native-image` refuses or misreads. Each is among the warnings too. */
  readonly findings: readonly Finding[];
}

/** The values of a list option, such as `Features`. The builder splits them at commas, and keeps any white space. */
export function listOption(request: Pick<BuildRequest, 'options'>, name: string): Placed<string>[] {
  return request.options
    .filter((option) => option.name === name)
    .flatMap(({ value, place }) => value.split(',').map((item) => ({ value: item, place })));
}

/** The last setting of an option that has one value. */
export function valueOption(request: Pick<BuildRequest, 'options'>, name: string): Placed<string> | undefined {
  const last = request.options.findLast((option) => option.name === name);
  return last && { value: last.value, place: last.place };
}

/** The last setting of a boolean option wins. */
export function flagOption(request: Pick<BuildRequest, 'options'>, name: string, byDefault = false): boolean {
  const last = valueOption(request, name);
  return last ? last.value === 'true' : byDefault;
}

/** The part of a request that is fit to show and to save: the values of environment variables may be secrets. */
export type Configuration = Omit<
  BuildRequest,
  | 'arguments'
  | 'workingDirectory'
  | 'environment'
  | 'warnings'
  | 'gaps'
  | 'findings'
  | 'foldersWithoutModule'
  | 'release'
  | 'unreadMetadata'
>;

export function configurationOf(request: BuildRequest): Configuration {
  const {
    arguments: _args,
    workingDirectory: _cwd,
    environment: _env,
    warnings: _warnings,
    gaps: _gaps,
    findings: _findings,
    foldersWithoutModule: _folders,
    release: _release,
    unreadMetadata: _unread,
    ...configuration
  } = request;
  return configuration;
}
