import { analyze } from '../../analyzer/analyze.ts';
import type { Image } from '../../model/image.ts';
import { type BuiltCase, buildCorpusCase, buildInline, jdkHome } from './cases.ts';

export interface CaseOptions {
  /** Follow the case's own arguments. */
  readonly args?: readonly string[];
  /** A feature version; by default the builder's. */
  readonly jdk?: number;
}

/** The environment is empty, so that no variable of the developer's changes a result. */
export function analyzeCase({ folder, args }: BuiltCase, options: CaseOptions = {}): Promise<Image> {
  return analyze([...args, ...(options.args ?? [])], { cwd: folder, env: {}, jdk: jdkHome(options.jdk) });
}

export async function analyzeInline(text: string, options?: CaseOptions): Promise<Image> {
  return analyzeCase(await buildInline(text), options);
}

export async function analyzeCorpusCase(name: string, options?: CaseOptions): Promise<Image> {
  return analyzeCase(await buildCorpusCase(name), options);
}
