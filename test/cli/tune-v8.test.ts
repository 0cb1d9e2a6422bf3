import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

// A flag that V8 reads twice ends this script with "Check failed" within a few dozen rounds.
const SCRIPT = `
  import v8 from 'node:v8';
  import { syncBuiltinESMExports } from 'node:module';
  import { tuneV8 } from '${new URL('../../cli/tune-v8.ts', import.meta.url)}';

  const set = v8.setFlagsFromString;
  const flags = [];
  v8.setFlagsFromString = (flag) => flags.push(flag);
  syncBuiltinESMExports();
  await tuneV8();

  const callee = 'function (x) { let s = 0; ' + 's = (s * 3 + x) | 0; '.repeat(12) + 'return s; }';
  for (let round = 0; round < 600; round++) {
    for (const flag of flags) set(flag.replace(/=\\d+$/, '=900'));
    const caller = new Function('const a = ' + callee + '; return (x) => a(x) + a(x + ' + round + ');')();
    for (let i = 0; i < 6000; i++) {
      caller(i);
      if (i === 1000 + round * 8) for (const flag of flags) set(flag);
    }
  }
  console.log(flags.length);`;

test('V8 survives the tuning while it is inlining on another thread', () => {
  const args = ['--import', 'tsx', '--input-type=module', '--eval', SCRIPT];
  const { signal, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect({ signal, stdout, stderr }).toEqual({ signal: null, stdout: '2\n', stderr: '' });
});
