import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const sourceOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** The tests that mock a module, and so need modules of their own. */
const MOCKING = ['test/cli/{cache,fingerprint}.test.ts', 'test/request/start-up.test.ts'];

export default defineConfig({
  // A suite that `init-tests` wrote imports the package by its name.
  resolve: { alias: { 'preimage/vitest': sourceOf('cli/vitest/index.ts'), preimage: sourceOf('analyzer/index.ts') } },
  test: {
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Many tests compile Java and analyse it together with a JDK.
    testTimeout: 300_000,
    hookTimeout: 600_000,
    unstubEnvs: true,
    projects: [
      // These files share their workers, where V8 has already compiled the analyzer and the JDK's classes are parsed.
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: 'isolated', include: MOCKING } },
    ],
  },
});
