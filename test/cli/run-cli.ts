import { run } from '../../cli/run.ts';
import type { Host } from '../../cli/terminal.ts';

/** Runs a command line in this process. The cache is off unless `env` names a folder for it. */
export async function runCli(args: string[], { cwd = process.cwd(), env = {} }: Partial<Host> = {}) {
  const output = { stdout: '', stderr: '' };
  // The JDK chooses the release, so the developer's must not.
  const { GRAALVM_HOME, JAVA_HOME, ...inherited } = process.env;
  const status = await run(args, {
    cwd,
    env: { ...inherited, FORCE_COLOR: '0', PREIMAGE_CACHE: 'off', PREIMAGE_DEBUG: '1', ...env },
    stdout: { write: (text) => (output.stdout += text) },
    stderr: { write: (text) => (output.stderr += text) },
  });
  return { status, ...output };
}
