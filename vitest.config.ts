import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Many tests compile Java and analyse it together with a JDK.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
