import path from 'node:path';
import { $ } from 'zx/core';
import { type Graalvm, NEWEST_GRAALVM } from '../model/release.ts';
import type { BuiltCase } from './build-case.ts';
import { jdkHome } from './jdks.ts';

/** What `npm run build` makes. */
export const CLI = path.join(import.meta.dirname, '..', 'dist', 'cli.js');

/** `preimage analyze` as a user would run it, on the builder's JDK and with no cache. */
export function analyzeCommandOf(
  { args }: BuiltCase,
  options: readonly string[] = [],
  graalvm: Graalvm = NEWEST_GRAALVM,
): string[] {
  return [process.execPath, CLI, 'analyze', '--no-cache', '--jdk', jdkHome(graalvm), ...options, '--', ...args];
}

export async function predictFacts(built: BuiltCase, graalvm?: Graalvm): Promise<string> {
  const command = analyzeCommandOf(built, ['--format', 'facts', '--layer', 'graalvm'], graalvm);
  return (await $({ cwd: built.folder, quiet: true })`${command}`).stdout;
}
