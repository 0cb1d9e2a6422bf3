/** Does a program work as an executable? The real builder makes one, and what it prints is held against the JVM. */
import fs from 'node:fs';
import path from 'node:path';
import { $, type ProcessOutput } from 'zx/core';
import type { BuiltCase } from '../build-case.ts';
import { jdkHome } from '../jdks.ts';
import { buildExecutable } from '../oracle/executable.ts';

export interface Outcome {
  /** It `works` if it exits with 0 and prints what the JVM prints. The builder may have `refused` it. */
  readonly result: 'works' | 'fails' | 'refused';
  readonly cause?: string;
}

const BUILDER_ONLY = /^(-H:|-J|--initialize-at|--enable-|--features|--link-at|--exact-)/;
const LONGEST_CAUSE = 240;

function run(command: readonly string[], cwd: string): Promise<ProcessOutput> {
  return $({ cwd, stdio: ['ignore', 'pipe', 'pipe'], timeout: '120s', nothrow: true, quiet: true })`${command}`;
}

/** Returns what the program prints. It must succeed. */
export async function runOnJvm({ name, folder, args }: BuiltCase, ...options: string[]): Promise<string> {
  const ofJava = args.filter((arg) => !BUILDER_ONLY.test(arg));
  const java = [`${jdkHome()}/bin/java`, '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', ...options, ...ofJava];
  const { ok, stdout, stderr } = await run(java, folder);
  if (!ok) throw new Error(`${name} fails on the JVM:\n${stderr}`);
  return stdout;
}

function errorsIn(log: string): string[] {
  return log
    .split('\n')
    .map((line) => line.trim().slice(0, LONGEST_CAUSE))
    .filter((line) => /Exception|Error/.test(line) && !line.startsWith('at '));
}

/** Leaves what `buildExecutable` does, and `run.log`, in `work`. */
export async function outcomeOf(program: BuiltCase, work: string, quick = false): Promise<Outcome> {
  const expected = await runOnJvm(program);
  const { executable, log } = await buildExecutable(program, work, quick);
  if (!executable) return { result: 'refused', cause: errorsIn(log).at(0) };

  const { ok, exitCode, stdout, stdall } = await run([executable], program.folder);
  fs.writeFileSync(path.join(work, 'run.log'), stdall);
  if (ok && stdout === expected) return { result: 'works' };
  const difference = `exits with ${exitCode}, and prints ${JSON.stringify(stdout)} for ${JSON.stringify(expected)}`;
  return { result: 'fails', cause: errorsIn(stdall).at(-1) ?? difference.slice(0, LONGEST_CAUSE) };
}
