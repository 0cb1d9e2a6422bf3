import { existsSync } from 'node:fs';
import { defineConfig } from 'tsdown';

const PROFILE_DATA = 'analyzer/builder/profile/data';

export default defineConfig([
  {
    entry: { cli: 'cli/main.ts' },
    platform: 'node',
    fixedExtension: false,
    // Every chunk lies directly in dist, so `new URL('./data/…', import.meta.url)` holds there as in the source.
    copy: existsSync(PROFILE_DATA) ? [{ from: PROFILE_DATA, to: 'dist' }] : [],
  },
]);
