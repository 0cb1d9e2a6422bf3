/** A folder that passes for a GraalVM: links to a JDK, and a `native-image` that only records how it is called. */
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** One call of the stand-in. */
export interface Call {
  readonly cwd: string;
  readonly args: readonly string[];
  /** The bytes of each `@file` in Base64, by its argument. They are read at once, as the build may delete them. */
  readonly files: Readonly<Record<string, string>>;
  /** The value of `NATIVE_IMAGE_OPTIONS`. */
  readonly options?: string;
}

export interface StandIn {
  /** For `GRAALVM_HOME`. */
  readonly home: string;
  /** For `PATH`. It holds nothing but `native-image`. */
  readonly bin: string;
  /** In the order in which they were made. */
  calls(): Call[];
}

/** The build plugins choose their arguments by it, so it is the release that preimage predicts. */
const VERSION = `native-image 25.0.2 2026-01-20
GraalVM Runtime Environment GraalVM CE 25.0.2+10.1 (build 25.0.2+10-jvmci-b01)
Substrate VM GraalVM CE 25.0.2+10.1 (build 25.0.2+10, serial gc)`;

/** The plugins refuse a GraalVM whose metadata schema is older than that of their repository. */
const SCHEMA = { path: 'lib/svm/schemas/reachability-metadata-schema.json', text: '{"version": "999.0.0"}\n' };

const RECORDER = `const fs = require('node:fs');
const args = process.argv.slice(2);
if (args.includes('--version')) console.log(${JSON.stringify(VERSION)});
else if (args.length > 0 && !args.some((arg) => /^--(help|expert-options)/.test(arg))) {
  const named = args.filter((arg) => /^@[^@]/.test(arg));
  const files = Object.fromEntries(named.map((arg) => [arg, fs.readFileSync(arg.slice(1), 'base64')]));
  const call = { cwd: process.cwd(), args, files, options: process.env.NATIVE_IMAGE_OPTIONS };
  fs.writeFileSync(\`\${__dirname}/calls/\${Date.now()}-\${process.pid}.json\`, JSON.stringify(call));
  console.log('preimage has recorded the arguments of native-image. No executable is built.');
}
`;

/** Fills an empty folder. Without a JDK, the home has only the stand-in. */
export function createStandIn(folder: string, jdk: string | undefined): StandIn {
  const [home, bin, calls, recorder] = ['home', 'bin', 'calls', 'record.cjs'].map((name) => join(folder, name));
  const write = (file: string, text: string): void => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { mode: 0o755 });
  };
  const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;
  mkdirSync(calls);
  write(recorder, RECORDER);
  write(join(home, SCHEMA.path), SCHEMA.text);
  for (const each of [bin, join(home, 'bin')]) {
    write(join(each, 'native-image'), `#!/bin/sh\nexec ${quoted(process.execPath)} ${quoted(recorder)} "$@"\n`);
    write(join(each, 'native-image.cmd'), `@"${process.execPath}" "${recorder}" %*\r\n`);
  }
  if (jdk !== undefined) for (const part of ['bin', 'lib', '.']) linkMissing(join(jdk, part), join(home, part));
  return {
    home,
    bin,
    calls: () =>
      readdirSync(calls)
        .sort()
        .map((name) => JSON.parse(readFileSync(join(calls, name), 'utf8'))),
  };
}

/** The plugins need none of the links, so one that cannot be made is left out. Windows allows only those to folders. */
function linkMissing(from: string, into: string): void {
  const isFolder = statSync(from, { throwIfNoEntry: false })?.isDirectory();
  for (const name of isFolder ? readdirSync(from) : []) {
    if (name.startsWith('native-image')) continue;
    try {
      symlinkSync(join(from, name), join(into, name), statSync(join(from, name)).isDirectory() ? 'junction' : 'file');
    } catch {
      // The stand-in has its own, or the system forbids the link.
    }
  }
}
