/** A `BuildRequest` while its arguments are applied, from left to right. */
import type { PlatformPath } from 'node:path';
import { type Diagnostic, InputError, type Warn } from '../../../model/diagnostic.ts';
import type { Finding } from '../../../model/finding.ts';
import { formatPlace, type Place, type Placed } from '../../../model/place.ts';
import type { Release } from '../../../model/release.ts';
import type {
  ConfigurationFile,
  Environment,
  HostedOption,
  MetadataFormat,
  PathEntry,
  Setting,
} from '../../../model/request.ts';
import type { Archives } from '../archive/archives.ts';
import { type Files, type Found, filesOnDisk } from './files.ts';
import type { JavaPattern } from './java-pattern.ts';

/** A word of the command line, or of a file that stands for one. */
export interface Word extends Placed<string> {
  /** What its relative paths start from, when that is not the working directory. */
  readonly directory?: string;
  /** The key that it stands under, when it comes from the `native-image.properties` of a JAR or folder. */
  readonly property?: 'Args' | 'JavaArgs';
}

/** A word that is no option: the main class or the image's name. */
export interface Operand extends Placed<string> {
  /** How many of the draft's options came before it. */
  readonly position: number;
}

/** Of the settings that have the same `key`, the last wins, but one from `JavaArgs` loses to any other. */
export interface KeyedSetting extends Setting, Pick<Word, 'property'> {
  readonly key?: string;
  readonly value?: string;
}

/** One `--exclude-config`. */
export interface Exclusion {
  readonly jar: JavaPattern;
  readonly resource: JavaPattern;
  readonly place: Place;
}

export type PathKind = 'class' | 'module';

/** A file that a bundle of this build must hold, and how the arguments name it. */
export interface UsedFile {
  readonly role: PathKind | 'auxiliary';
  readonly found: Found;
  readonly written?: string;
}

/** A metadata file that is yet to be read. */
export interface MetadataSource {
  readonly format: MetadataFormat;
  readonly place: Place;
  bytes(): Buffer;
}

export interface RepositoryLookup {
  /** Adds what the metadata repository has for a JAR. It comes before the JAR's own configuration, which it may exclude. */
  consult(jar: Found, place: Place): void;
  /** Once both paths are complete, adds the entries that those require, and says what was guessed. */
  finish(): void;
}

export interface Surroundings {
  readonly archives: Archives;
  readonly platform: PlatformPath;
  readonly cwd: string;
  readonly env: Environment;
  /** The value of `--jdk`. */
  readonly jdk?: string;
  readonly release: Release;
  readonly log?: (line: string) => void;
}

export interface Draft extends Surroundings {
  /** Those on the disk, until a bundle is applied. */
  files: Files;
  repository?: RepositoryLookup;
  readonly paths: Readonly<Record<PathKind, PathEntry[]>>;
  readonly foldersWithoutModule: string[];
  readonly addedModules: Placed<string>[];
  readonly limitedModules: Placed<string>[];
  readonly environment: Map<string, string>;
  readonly options: HostedOption[];
  readonly operands: Operand[];
  /** Whether `-jar` or `-m` gave the entry point, so that the first operand is the image's name. */
  hasEntryOption: boolean;
  /** How many lists of arguments are being applied, one within another. */
  depth: number;
  /** The values of `-V`, by the folder of the `native-image.properties` that they are for. */
  readonly placeholders: Map<string, string>;
  readonly exclusions: Exclusion[];
  readonly macroRoots: string[];
  readonly enabledMacros: Set<string>;
  readonly metadataSources: MetadataSource[];
  readonly settings: KeyedSetting[];
  readonly configurationFiles: ConfigurationFile[];
  readonly usedFiles: UsedFile[];
  /** Arguments that give the same build once `@files`, wildcards, projects and fat JARs are resolved. */
  readonly replay: string[];
  readonly faults: Omit<Diagnostic, 'severity'>[];
  readonly warnings: Diagnostic[];
  readonly gaps: Diagnostic[];
  readonly findings: Finding[];
  readonly warn: Warn;
  /** Applies a list of arguments, and returns them in the form that `replay` takes. */
  apply(words: readonly Word[]): string[];
}

export function createDraft(
  surroundings: Surroundings,
  apply: (draft: Draft, words: readonly Word[]) => string[],
): Draft {
  const warnings: Diagnostic[] = [];
  const draft: Draft = {
    ...surroundings,
    files: filesOnDisk(surroundings.archives, surroundings.platform),
    paths: { class: [], module: [] },
    foldersWithoutModule: [],
    addedModules: [],
    limitedModules: [],
    environment: new Map(),
    options: [],
    operands: [],
    hasEntryOption: false,
    depth: 0,
    placeholders: new Map(),
    exclusions: [],
    macroRoots: [],
    enabledMacros: new Set(),
    metadataSources: [],
    settings: [],
    configurationFiles: [],
    usedFiles: [],
    replay: [],
    faults: [],
    warnings,
    gaps: [],
    findings: [],
    warn: (warning) => warnings.push(warning),
    apply: (words) => apply(draft, words),
  };
  return draft;
}

/** Applies the builder option that an attribute of a manifest, or a part of an argument, stands for. */
export function applyHosted(draft: Draft, name: string, { value, place }: Placed<string>): string[] {
  return draft.apply([{ value: `-H:${name}=${value}`, place }]);
}

/**
 * Reports an input that preimage can read and `native-image` cannot: an error where the build fails, a warning where it
 * goes on with something else. The analysis continues, so only `check` fails on it.
 */
export function reportRejected(draft: Draft, diagnostic: Diagnostic): void {
  const { file = '', entry, argument } = diagnostic.place ?? {};
  const subject = argument ?? [draft.platform.basename(file), entry].filter(Boolean).join('!/');
  draft.findings.push({ ...diagnostic, subject });
  draft.warn({ ...diagnostic, severity: 'warning' });
}

/** Keeps the faults of one step and goes on, so that one run reports them all. */
export function attempt<T>({ faults }: Pick<Draft, 'faults'>, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults) faults.push(fault);
    return undefined;
  }
}

export function noteFile(draft: Pick<Draft, 'configurationFiles' | 'log'>, file: ConfigurationFile): void {
  draft.configurationFiles.push(file);
  draft.log?.(`${file.excludedBy ? 'Exclude' : file.unread ? 'Skip' : 'Apply'} ${formatPlace(file.place)}`);
}
