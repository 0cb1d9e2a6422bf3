import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeAtomically } from '../../analyzer/store/files.ts';
import { temporaryFolder } from '../support/temporary.ts';

const contentOf = (folder: string) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));

test('a write that fails halfway leaves the old file, and nothing else', async () => {
  const folder = temporaryFolder({ 'a.txt': 'old' });
  function* failing() {
    yield 'half';
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  await expect(writeAtomically(path.join(folder, 'a.txt'), failing())).rejects.toThrow(/a\.txt: .*the disk is full/);
  await expect(writeAtomically(folder, '')).rejects.toThrow('it is a folder');
  expect(contentOf(folder)).toEqual({ 'a.txt': 'old' });
});

test('so does Ctrl-C, which ends the process quietly', () => {
  const folder = temporaryFolder({ 'a.txt': 'old' });
  const script = `
    import { writeAtomically } from '${new URL('../../analyzer/store/files.ts', import.meta.url)}';
    function* endless() { yield 'half'; process.kill(process.pid, 'SIGINT'); for (;;) yield '.'; }
    await writeAtomically(process.argv[1], endless());`;
  const args = ['--import', 'tsx', '--input-type=module', '--eval', script, path.join(folder, 'a.txt')];
  const { signal, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 120_000 });
  expect([signal, stderr, contentOf(folder)]).toEqual(['SIGINT', '', { 'a.txt': 'old' }]);
});

test('a link stays a link, and a private file stays private', async () => {
  const folder = temporaryFolder({ 'a.txt': 'old' });
  const [file, link] = [path.join(folder, 'a.txt'), path.join(folder, 'link')];
  fs.chmodSync(file, 0o600);
  fs.symlinkSync(file, link);
  await writeAtomically(link, 'new');
  expect([contentOf(folder), fs.statSync(file).mode & 0o777]).toEqual([{ 'a.txt': 'new', link: 'new' }, 0o600]);
});
