import { defineConfig } from 'tsdown';
import { inlinePageAssets } from './cli/report/bundle-page.ts';

export default defineConfig({
  entry: { cli: 'cli/main.ts', index: 'analyzer/index.ts', vitest: 'cli/vitest/index.ts' },
  // Types take most of the time, so only `npm run build` asks for them, with --dts.
  dts: false,
  platform: 'node',
  fixedExtension: false,
  // Each file costs a millisecond or two at start-up, and zod alone has a hundred. So what every run needs is bundled,
  // in few chunks.
  deps: { alwaysBundle: ['commander', 'graphology', 'zod'], onlyBundle: false },
  outputOptions: {
    codeSplitting: {
      groups: [
        { name: 'model', test: /[\\/]model[\\/][\w-]+\.ts$/ },
        { name: 'archive', test: /[\\/]input[\\/]archive[\\/]/ },
      ],
    },
  },
  plugins: [inlinePageAssets],
  // Every chunk is directly in dist, so `new URL('./data/…', import.meta.url)` holds there as in the source.
  copy: [{ from: 'analyzer/graal/profile/data', to: 'dist' }],
  checks: { pluginTimings: false },
});
