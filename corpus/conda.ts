/** Programs that Debian lacks, or has in another version, come from conda-forge. Each gets a folder in the corpus's cache. */
import fs from 'node:fs';
import path from 'node:path';
import { $, which } from 'zx';
import { CACHE } from './cache.ts';

/** Where a package such as `nodejs=24` is installed. */
export function condaPrefix(spec: string): string {
  return path.join(CACHE, spec.replace('=', '-'));
}

export function findInConda(spec: string, file: string): string | undefined {
  const found = path.join(condaPrefix(spec), file);
  return fs.existsSync(found) ? found : undefined;
}

/** Does nothing on a machine without micromamba, mamba or conda. */
export async function installWithConda(spec: string): Promise<void> {
  const installer = ['micromamba', 'mamba', 'conda'].find((command) => which.sync(command, { nothrow: true }));
  if (installer === undefined) return;
  console.error(`Installing ${spec} with ${installer}…`);
  const options = ['--yes', '--prefix', condaPrefix(spec), '--override-channels', '--channel', 'conda-forge'];
  const { ok, stdall } = await $({ nothrow: true, quiet: true })`${installer} create ${options} ${spec}`;
  if (!ok) console.error(stdall);
}
