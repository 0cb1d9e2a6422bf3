/** Real class files for tests. A case is built once and then comes from the cache, so never write into its folder. */

import { type BuiltCase, buildCase } from '../../corpus/build-case.ts';
import { corpusNames } from '../../corpus/cases.ts';

export { type BuiltCase, buildCaseFile } from '../../corpus/build-case.ts';
export { buildCorpusCase } from '../../corpus/cases.ts';
export { runJdkTools } from '../../corpus/jdk-tools.ts';
export { jdkHome } from '../../corpus/jdks.ts';

/** Builds a case that is written inside a test. It may be indented, as its first line is. */
export function buildInline(text: string): Promise<BuiltCase> {
  const indent = /^\n*( *)/.exec(text)?.[1] ?? '';
  return buildCase(
    'inline',
    text
      .replace(new RegExp(`^${indent}`, 'gm'), '')
      .trim()
      .concat('\n'),
  );
}

/** The largest case takes minutes to build and analyse, and is left to `npm run corpus`. */
export const TESTED_CASES = corpusNames().filter((name) => name !== 'spring-data');
