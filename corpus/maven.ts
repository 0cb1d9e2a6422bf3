import fs from 'node:fs';
import path from 'node:path';
import { $ } from 'zx/core';
import type { CaseFile } from './case-file.ts';
import { jdkHome } from './jdks.ts';

/** A build is over before the optimizing compiler pays off. */
export const QUICK_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';

export async function maven(args: readonly string[], cwd: string): Promise<void> {
  const env = { MAVEN_OPTS: QUICK_JVM, ...process.env, JAVA_HOME: jdkHome() };
  const { ok, stdall } = await $({ cwd, env, nothrow: true, quiet: true })`mvn -q -B ${args}`;
  if (!ok) throw new Error(`mvn ${args.join(' ')} failed:\n${stdall}`);
}

function dependency(coordinates: string, scope: string): string {
  const [group, artifact, version] = coordinates.split(':');
  const identity = `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
  return `<dependency>${identity}<scope>${scope}</scope></dependency>`;
}

/** Fills `lib/`, `provided/` and `metadata/` as the case's headers ask. */
export async function fetchLibraries({ header }: CaseFile, folder: string): Promise<void> {
  const dependencies = [
    ...header('maven').map((coordinates) => dependency(coordinates, 'compile')),
    ...header('provided').map((coordinates) => dependency(coordinates, 'provided')),
  ];
  if (dependencies.length === 0) return;
  fs.writeFileSync(
    path.join(folder, 'deps.xml'),
    `<project><modelVersion>4.0.0</modelVersion><groupId>corpus</groupId><artifactId>case</artifactId><version>1</version>
    <build><outputDirectory>metadata</outputDirectory></build><dependencies>${dependencies.join('')}</dependencies></project>`,
  );
  const run = (...args: string[]): Promise<void> => maven(['-f', 'deps.xml', ...args], folder);
  const copy = (scope: string, to: string): Promise<void> =>
    run('dependency:copy-dependencies', `-DoutputDirectory=${to}`, `-DincludeScope=${scope}`);

  if (header('maven').length > 0) await copy('runtime', 'lib');
  if (header('provided').length > 0) await copy('provided', 'provided');
  for (const version of header('metadata')) {
    await run(`org.graalvm.buildtools:native-maven-plugin:${version}:add-reachability-metadata`);
  }
}
