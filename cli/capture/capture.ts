/** The work of `capture`. This is the only place where preimage starts another program. */
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { findJdk } from '../../analyzer/input/archive/find-jdk.ts';
import { decodeText } from '../../analyzer/input/archive/text.ts';
import {
  CAPTURED_NAME,
  CAPTURED_NAMES,
  type CapturedBuild,
  capturedBuild,
  capturedFolder,
} from '../../analyzer/input/request/project/captured.ts';
import { formatArgsFile, parseArgsFile, parseOptionsVariable } from '../../analyzer/input/request/syntax/args-file.ts';
import { writeAtomically } from '../../analyzer/store/files.ts';
import { InputError } from '../../model/diagnostic.ts';
import type { Environment } from '../../model/request.ts';
import { shortPath } from '../formats/diagnostic.ts';
import { count } from '../formats/text.ts';
import { EXIT, type Terminal } from '../terminal.ts';
import { type Call, createStandIn } from './stand-in.ts';

const HEADER = '# The arguments of native-image, as recorded by preimage capture.\n';

export async function capture(command: readonly string[], out: string | undefined, terminal: Terminal): Promise<void> {
  const { cwd, env } = terminal;
  const { status, calls } = await runWithStandIn(command, terminal);
  const builds = new Map(calls.map((call) => buildOf(call, env)).map((build) => [build.words.join('\0'), build]));
  terminal.exitCode = status;
  if (builds.size === 0) {
    const message = `${command[0]} ${status === 0 ? 'ended' : `failed with status ${status}`} and never called native-image, so nothing was written.`;
    const fix =
      'Name the goal or task that builds the image, such as `mvn -Pnative package`, `mvn -Pnative native:compile` or `gradle nativeCompile`.\n' +
      'It must find native-image by GRAALVM_HOME or PATH, and not by a toolchain or in a container.';
    terminal.warn({ id: 'nothing-captured', severity: 'error', message, fix: status === 0 ? fix : undefined });
    terminal.exitCode = status || EXIT.failed;
    return;
  }
  const file = path.resolve(
    cwd,
    out ??
      path.join(
        capturedFolder((name) => existsSync(path.join(cwd, name))),
        CAPTURED_NAME,
      ),
  );
  const written = await writeBuilds([...builds.values()], file);
  if (out === undefined) removeOlderCaptures(path.dirname(file), [...written.keys()]);
  for (const [each, { words }] of written)
    terminal.log(`Wrote ${shortPath(each, cwd)}, with ${count(words.length, 'argument')}.`);
  if (status === 0) return;
  const message = `${command[0]} failed with status ${status} after it called native-image. It may only have missed the executable.`;
  terminal.warn({ id: 'build-failed', severity: 'warning', message });
}

async function runWithStandIn(
  command: readonly string[],
  { cwd, env }: Terminal,
): Promise<{ status: number; calls: Call[] }> {
  // Gradle counts GRAALVM_HOME among a task's inputs. With a new one each time, no later build finds the task up to date.
  const folder = mkdtempSync(path.join(tmpdir(), 'preimage-capture-'));
  try {
    const standIn = createStandIn(folder, jdkHome(cwd, env));
    const pathKey = Object.keys(env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
    const searchPath = [standIn.bin, env[pathKey] ?? []].flat().join(path.delimiter);
    const status = await run(command, cwd, { ...env, GRAALVM_HOME: standIn.home, [pathKey]: searchPath });
    return { status, calls: standIn.calls() };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function jdkHome(cwd: string, env: Environment): string | undefined {
  try {
    return findJdk(createArchives(), { cwd, env, preferredFeature: 25 }).home;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Gives the status as a shell would. A signal is passed on, so that the stand-in is removed once the command ends. */
function run([program, ...args]: readonly string[], cwd: string, env: Environment): Promise<number> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  let forward = (_: NodeJS.Signals): void => {};
  return new Promise<number>((resolve, reject) => {
    const child = spawn(program, args, { cwd, env, stdio: 'inherit' });
    forward = (signal) => void child.kill(signal);
    for (const signal of signals) process.on(signal, forward);
    child.on('error', reject);
    child.on('exit', (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
  })
    .catch(({ code }: NodeJS.ErrnoException) => {
      const message = `${program} cannot be started: ${code === 'ENOENT' ? 'it is not found' : code === 'EACCES' ? 'it is not executable' : code}.`;
      const fix = 'There is no shell. Give each word on its own, or write `sh -c "…"`, or on Windows `cmd /c mvn …`.';
      throw new InputError({ id: 'command-not-started', message, fix });
    })
    .finally(() => {
      for (const signal of signals) process.off(signal, forward);
    });
}

function buildOf({ cwd, args, files, options = '' }: Call, env: Environment): CapturedBuild {
  // The user's own NATIVE_IMAGE_OPTIONS will apply again when the file is read.
  const added = options === env.NATIVE_IMAGE_OPTIONS ? [] : parseOptionsVariable(options, {}).map(({ value }) => value);
  const inlined = args.flatMap((arg) =>
    Object.hasOwn(files, arg)
      ? parseArgsFile(decodeText(Buffer.from(files[arg], 'base64')), {}).map(({ value }) => value)
      : arg,
  );
  return capturedBuild([...added, ...inlined], cwd, path);
}

/** Of several images, each gets its name into that of the file. */
async function writeBuilds(builds: readonly CapturedBuild[], file: string): Promise<Map<string, CapturedBuild>> {
  const { dir, name, ext } = path.parse(file);
  const written = new Map<string, CapturedBuild>();
  for (const build of builds) {
    const stem = builds.length === 1 ? name : `${name}-${build.imageName.replace(/[^\p{L}\p{N}._-]/gu, '_')}`;
    let target = path.join(dir, stem + ext);
    for (let n = 2; written.has(target); n++) target = path.join(dir, `${stem}-${n}${ext}`);
    await writeAtomically(target, HEADER + formatArgsFile(build.words));
    written.set(target, build);
  }
  return written;
}

/** `--project` would take them for further images. A file that `capture` did not write stays. */
function removeOlderCaptures(folder: string, current: readonly string[]): void {
  for (const name of readdirSync(folder).filter((each) => CAPTURED_NAMES.test(each))) {
    const file = path.join(folder, name);
    if (!current.includes(file) && readFileSync(file, 'utf8').startsWith(HEADER)) rmSync(file);
  }
}
