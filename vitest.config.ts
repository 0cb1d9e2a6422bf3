import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Many tests compile Java and analyse it together with a JDK.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
