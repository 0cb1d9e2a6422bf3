/** The public API. `docs/api.md` describes it. */
import type { Image } from '../model/image.ts';
import type { Baseline, Rules } from '../model/rules.ts';
import { analyze as analyzeBuild } from './analyze.ts';
import { type CheckResult, checkImage } from './queries/check.ts';
import type { RulesFile } from './store/rules-file.ts';

export type { Chain, Link } from '../model/chain.ts';
export { type Diagnostic, InputError, type Severity } from '../model/diagnostic.ts';
export type { ChangeGroup, DiffSide, ImageDiff, Upgrade } from '../model/diff.ts';
export type { Finding } from '../model/finding.ts';
export type { ClassFact, Image, MethodFact, SourceFact } from '../model/image.ts';
export type { LayerModule, LayerPolicy, ModuleFact } from '../model/module.ts';
export type { Place } from '../model/place.ts';
export type { Registration } from '../model/registration.ts';
export type { ResourceFact } from '../model/resource.ts';
export type { Baseline, Rule, Rules } from '../model/rules.ts';
export type { ExecutableSize, Sizes } from '../model/size.ts';
export type { Subject } from '../model/subject.ts';
export type { CheckedFinding, CheckResult } from './queries/check.ts';
export { diffImages as diff } from './queries/diff.ts';
export type { Explanation } from './queries/why/explanation.ts';
export { why } from './queries/why.ts';
export { loadImage, saveImage } from './store/saved-image.ts';

export interface AnalyzeOptions {
  /** What relative paths start from. By default, the working directory. */
  readonly cwd?: string;
  /** By default, `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** The JDK's home folder. By default `GRAALVM_HOME`, `JAVA_HOME`, or the best one installed. */
  readonly jdk?: string;
  /** The release of GraalVM, such as `21` or `21.0.8`. By default, the one nearest to the JDK. */
  readonly graalvm?: string;
  /** A built Maven or Gradle project, whose arguments come before the given ones. */
  readonly project?: string;
  /** The reachability metadata repository, as a ZIP file or a folder. */
  readonly metadataRepository?: string;
}

/** Predicts the image that `native-image` builds from these arguments. Throws an `InputError` if it cannot. */
export function analyze(args: readonly string[], options?: AnalyzeOptions): Promise<Image> {
  return analyzeBuild(args, options);
}

/** Weighs the findings of an Image, and holds it to rules and a baseline. */
export function check(image: Image, rules?: Rules, baseline?: Baseline): CheckResult {
  return checkImage(image, rules, baseline);
}

/** Reads and validates a `preimage.json`. */
export async function loadRules(file: string): Promise<RulesFile> {
  return (await import('./store/rules-file.ts')).loadRules(file);
}

/** Reads what `preimage check --update` wrote. */
export async function loadBaseline(file: string): Promise<Baseline> {
  return (await import('./store/rules-file.ts')).loadBaseline(file);
}
