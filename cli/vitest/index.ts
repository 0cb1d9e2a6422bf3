/** `import 'preimage/vitest'` adds the matchers to `expect`. */
import { expect } from 'vitest';
import { MATCHERS } from './matchers.ts';
import type { ImageMatchers } from './types.ts';

export type * from './types.ts';

declare module 'vitest' {
  interface Matchers<T> extends ImageMatchers<T> {}
}

expect.extend(MATCHERS);
