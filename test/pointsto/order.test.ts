import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze.ts';
import { buildCorpusCase, jdkHome } from '../support/cases.ts';

function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

test.each(['dynamic', 'jackson-logback', 'netty'])('shuffling the worklists changes nothing in %s', async (name) => {
  const { folder, args } = await buildCorpusCase(name);
  const options = { cwd: folder, env: {}, jdk: jdkHome() };
  const plain = await analyze(args, options);
  const shuffled = await analyze(args, { ...options, random: seeded(name.length) });

  expect(plain.methods.length).toBeGreaterThan(1000);
  const differing = Object.keys(plain).filter((part) => JSON.stringify(plain[part]) !== JSON.stringify(shuffled[part]));
  expect(differing).toEqual([]);
});
