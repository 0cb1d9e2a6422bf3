/** Links the builder's object file against the JDK's shared libraries, as a plain JDK has no static ones. */
import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import type { Builder } from './install.ts';

const JDK_LIBRARIES = ['java', 'net', 'nio', 'zip', 'extnet', 'management_ext', 'prefs', 'jaas'];
const SYSTEM_LIBRARIES = ['libc.so.6', 'libm.so.6'];

async function symbols(...args: string[]): Promise<string[]> {
  const listing = await $({ quiet: true })`nm --format=just-symbols ${args}`;
  return listing
    .lines()
    .map((line) => line.split('@')[0])
    .filter((name) => /^\w+$/.test(name));
}

/** A weak definition, so that one in runtime.c wins. */
function stubOf(name: string, jdk: string): string {
  const library = /^JNI_OnLoad_(\w+)/.exec(name)?.[1];
  const body = library ? `oracle_on_load("${jdk}/lib/lib${library}.so", vm)` : `oracle_missing("${name}"), 0`;
  return `__attribute__((weak)) int ${name}(void *vm) { return ${body}; }`;
}

/** Writes the executable into `folder`, with the `libjvm.so` that must stay beside it, and returns its path. */
export async function link({ jdk, home }: Builder, objectFile: string, folder: string): Promise<string> {
  const libraries = JDK_LIBRARIES.map((name) => `${jdk}/lib/lib${name}.so`);
  const system = SYSTEM_LIBRARIES.map((name) => $.sync`gcc -print-file-name=${name}`.stdout.trim());
  const provided = new Set(await symbols('--dynamic', '--defined-only', ...libraries, ...system));
  const needed = new Set([
    ...(await symbols('--undefined-only', objectFile)),
    ...(await symbols('--dynamic', '--undefined-only', ...libraries)),
  ]);
  const stubs = [...needed].filter((name) => !provided.has(name) && !name.startsWith('_'));
  const declarations = ['void oracle_missing(const char *);', 'int oracle_on_load(const char *, void *);'];
  fs.writeFileSync(`${folder}/stubs.c`, [...declarations, ...stubs.map((name) => stubOf(name, jdk)), ''].join('\n'));
  fs.writeFileSync(`${folder}/versions`, 'SUNWprivate_1.1 { global: *; };\n');

  const shell = $({ cwd: folder, quiet: true });
  const runtime = path.join(import.meta.dirname, 'runtime.c');
  const asLibrary = ['-shared', '-fPIC', '-O1', '-Wl,-soname,libjvm.so,--version-script,versions'];
  await shell`gcc ${asLibrary} -I${home}/include -o libjvm.so ${runtime} stubs.c`;
  const asProgram = ['-s', '-rdynamic', `-Wl,-z,noexecstack,--gc-sections,--no-as-needed,-rpath,$ORIGIN:${jdk}/lib`];
  await shell`gcc ${asProgram} -o image ${objectFile} libjvm.so ${libraries} -lm`;
  return path.join(folder, 'image');
}
