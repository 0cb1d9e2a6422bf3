/** Runs `javac`, `jar` and their like. Starting a JVM costs more than compiling a case, so commands share one. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import { cachedFolder } from './cache.ts';
import { findCompilerJdk, jdkHome } from './jdks.ts';

/** A tool's name, then its arguments. */
export type ToolCommand = readonly string[];

const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xshare:auto', '-Xlog:disable'];

function buildRunner(jdk: string): Promise<string> {
  const source = path.join(import.meta.dirname, 'Tools.java');
  const identity = [jdk, ...[source, path.join(jdk, 'release')].map((file) => fs.readFileSync(file, 'utf8'))];
  return cachedFolder('jdk-tools', identity.join('\n'), async (cwd) => {
    await $({ cwd })`${jdk}/bin/javac -d . ${source}`;
    await $({ cwd })`${jdk}/bin/jar --create --file tools.jar Tools.class`;
  });
}

/** Runs the commands in order, and throws the output of the first that fails. */
export async function runJdkTools(commands: readonly ToolCommand[], cwd: string): Promise<void> {
  if (commands.length === 0) return;
  const jdk = findCompilerJdk() ?? jdkHome();
  const runner = await buildRunner(jdk);

  // The first run leaves an archive of the compiler's classes, from which later runs start faster.
  const archive = path.join(runner, 'classes.jsa');
  const draft = `${archive}.${randomUUID()}`;
  const sharing = fs.existsSync(archive) ? `-XX:SharedArchiveFile=${archive}` : `-XX:ArchiveClassesAtExit=${draft}`;
  const input = commands.map((command) => command.join('\t')).join('\n');
  const shell = $({ cwd, input, nothrow: true, quiet: true, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  const { ok, stdall } = await shell`${jdk}/bin/java ${QUICK_START} ${sharing} -cp ${runner}/tools.jar Tools`;
  if (fs.existsSync(draft)) fs.renameSync(draft, archive);
  if (!ok) throw new Error(stdall);
}
