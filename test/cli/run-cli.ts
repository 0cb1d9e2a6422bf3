import { run } from '../../cli/run.ts';
import type { Host } from '../../cli/terminal.ts';

/** Runs a command line in this process. The cache is off unless `env` names a folder for it. */
export async function runCli(args: string[], { cwd = process.cwd(), env = {} }: Partial<Host> = {}) {
  const output = { stdout: '', stderr: '' };
  const status = await run(args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: '0', PREIMAGE_CACHE: 'off', PREIMAGE_DEBUG: '1', ...env },
    stdout: { write: (text) => (output.stdout += text) },
    stderr: { write: (text) => (output.stderr += text) },
  });
  return { status, ...output };
}
