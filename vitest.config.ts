import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const sourceOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

export default defineConfig({
  // A suite that `init-tests` wrote imports the package by its name.
  resolve: { alias: { 'preimage/vitest': sourceOf('cli/vitest/index.ts'), preimage: sourceOf('analyzer/index.ts') } },
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Many tests compile Java and analyse it together with a JDK.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
