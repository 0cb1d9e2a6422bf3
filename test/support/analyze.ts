import { type AnalyzeOptions, analyze, outlineOf, solve } from '../../analyzer/analyze.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { parsedClasses } from '../../cli/parsed-classes.ts';
import type { Image } from '../../model/image.ts';
import { type BuiltCase, buildCorpusCase, buildInline, jdkHome } from './cases.ts';

export interface CaseOptions {
  /** Follow the case's own arguments. */
  readonly args?: readonly string[];
  /** A feature version; by default the builder's. */
  readonly jdk?: number;
}

export type Unexplained = Omit<Image, 'derivations' | 'misses'>;

/** The environment is empty, so that no variable of the developer's changes a result. */
function settingOf({ folder }: BuiltCase, { jdk }: CaseOptions): AnalyzeOptions {
  return { cwd: folder, env: {}, jdk: jdkHome(jdk), parsedClasses };
}

export function analyzeCase(built: BuiltCase, options: CaseOptions = {}): Promise<Image> {
  return analyze([...built.args, ...(options.args ?? [])], settingOf(built, options));
}

/** Quicker, for a test that does not ask why. */
export async function outlineCase(built: BuiltCase, options: CaseOptions = {}): Promise<Unexplained> {
  const archives = createArchives();
  try {
    const analysis = await solve([...built.args, ...(options.args ?? [])], archives, settingOf(built, options));
    return { ...outlineOf(analysis), registrations: analysis.builder.registries.registrations() };
  } finally {
    archives.close();
  }
}

export async function analyzeInline(text: string, options?: CaseOptions): Promise<Image> {
  return analyzeCase(await buildInline(text), options);
}

export async function analyzeCorpusCase(name: string, options?: CaseOptions): Promise<Image> {
  return analyzeCase(await buildCorpusCase(name), options);
}
