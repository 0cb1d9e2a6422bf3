import { statSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { changedSince } from '../../analyzer/store/fingerprint.ts';

vi.mock('node:fs', { spy: true });

test.for([
  ['a whole second, as on a file system that keeps no more', 0n, true],
  ['within the first millisecond of a second', 400_000n, false],
] as const)('a change time of %s', ([, fraction, suspect]) => {
  const stats = statSync(import.meta.filename, { bigint: true });
  vi.mocked(statSync).mockReturnValueOnce(Object.assign(stats, { ctimeNs: 5_000_000_000n + fraction }));
  expect(changedSince({ path: import.meta.filename, seen: 'content' }, 6000)).toBe(suspect);
});
