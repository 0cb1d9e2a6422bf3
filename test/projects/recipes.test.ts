/** Runs the recipes of docs/guides/preview.md on real Maven and Gradle builds, with no GraalVM. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CACHE } from '../../corpus/cache.ts';
import { parseCase } from '../../corpus/case-file.ts';
import { caseFileOf } from '../../corpus/cases.ts';
import { QUICK_JVM } from '../../corpus/maven.ts';
import { GRADLE, isSkipped } from '../../scripts/system-tools.ts';
import { runCli } from '../cli/run-cli.ts';
import { buildCaseFile, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

const PAGE = fs.readFileSync(new URL('../../docs/guides/preview.md', import.meta.url), 'utf8');

const env = {
  JAVA_HOME: jdkHome(),
  GRAALVM_HOME: undefined,
  PATH: [path.dirname(GRADLE.find() ?? ''), process.env.PATH].join(path.delimiter),
  MAVEN_OPTS: QUICK_JVM,
  GRADLE_OPTS: QUICK_JVM,
  GRADLE_USER_HOME: path.join(CACHE, 'gradle-home'),
};

/** The words of each `sh` block under a heading. */
function recipesFor(heading: string): string[][] {
  const section = PAGE.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? '';
  return Array.from(section.matchAll(/^```sh\n(.*?)\n```/gms), ([, command]) => command.split(' '));
}

function follow([program, ...args]: readonly string[], cwd: string) {
  expect(program).toBe('preimage');
  return runCli(args, { cwd, env });
}

async function copyOf(caseFile: string, without: string): Promise<string> {
  const cwd = temporaryFolder({ '.mvn/maven.config': '-q\n-B\n' });
  fs.cpSync((await buildCaseFile(caseFile)).folder, cwd, { recursive: true, preserveTimestamps: true });
  fs.rmSync(path.join(cwd, without), { recursive: true });
  return cwd;
}

/** `--project` finds the arguments, has nothing to remark on them, and shows each of the parts. */
async function expectProject(cwd: string, project: string, parts: readonly string[]): Promise<void> {
  const { stdout, stderr } = await runCli(['config', '--brief', '--project', project], { cwd, env });
  expect(stderr).toBe('');
  for (const part of parts) expect(stdout).toContain(part);
}

const WITH_GSON = ['gson-2.13.2.jar', '--enable-https', 'com.google.code.gson/gson/'];

test('Maven, with several modules', async () => {
  const cwd = await copyOf(path.join(import.meta.dirname, 'shop.txt'), 'app/target/dependency');
  expect(await follow(recipesFor('Maven')[0], cwd)).toMatchObject({ status: 0 });
  expect(fs.existsSync(`${cwd}/app/target/shop-app`)).toBe(false);
  for (const project of ['.', 'app']) await expectProject(cwd, project, ['main class shop.app.Main', ...WITH_GSON]);
});

test('Spring Boot', async () => {
  const cwd = await copyOf(caseFileOf('spring-web'), 'target');
  expect(await follow(recipesFor('Spring Boot')[0], cwd)).toMatchObject({ status: 0 });
  expect(fs.existsSync(`${cwd}/target/shop`)).toBe(false);
  await expectProject(cwd, '.', ['target/preimage.args', 'main class shop.Shop', 'corpus/shop/reachability-metadata']);
});

const OF_QUARKUS = [
  'main class io.quarkus.runner.GeneratedMain',
  '--features=io.quarkus.runner.Feature',
  'quarkus-core',
];

test('Quarkus, from the sources that it writes itself', async () => {
  // The corpus builds its case with this very command.
  const caseFile = caseFileOf('quarkus-rest');
  expect(recipesFor('Quarkus')[0]).toEqual(['mvn', ...parseCase(fs.readFileSync(caseFile, 'utf8')).header('goals')]);
  await expectProject((await buildCaseFile(caseFile)).folder, '.', ['target/native-sources/', ...OF_QUARKUS]);
});

test('Quarkus, by capture: the build misses its executable, and the arguments are written', async () => {
  const cwd = await copyOf(caseFileOf('quarkus-rest'), 'target');
  fs.appendFileSync(`${cwd}/.mvn/maven.config`, '--log-file=maven.log\n');
  const { status, stderr } = await follow(recipesFor('Quarkus')[1], cwd);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Wrote target\/preimage\.args.*build-failed/s)]);
  expect(fs.existsSync(`${cwd}/target/shop-1-runner`)).toBe(false);
  await expectProject(cwd, '.', ['target/preimage.args', ...OF_QUARKUS]);
});

const GRADLE_PROJECT = {
  'settings.gradle': `pluginManagement { repositories { mavenCentral() } }
    rootProject.name = 'shop'`,
  'gradle.properties': `org.gradle.daemon=false
    org.gradle.caching=true
    org.gradle.logging.level=quiet
    org.gradle.jvmargs=${QUICK_JVM}`,
  'build.gradle': `plugins { id 'application'; id 'org.graalvm.buildtools.native' version '1.1.18' }
    repositories { mavenCentral() }
    dependencies { implementation 'com.google.code.gson:gson:2.13.2' }
    application { mainClass = 'shop.Main' }
    graalvmNative { binaries { main { buildArgs.add('--enable-https') } } }`,
  'src/main/java/shop/Main.java': 'package shop; public class Main { public static void main(String[] args) {} }',
};

test.skipIf(isSkipped(GRADLE))('Gradle, whose next build does not take the image to be up to date', async () => {
  const cwd = temporaryFolder(GRADLE_PROJECT);
  const [recipe] = recipesFor('Gradle');
  const captured = { status: 0, stderr: expect.stringContaining('Wrote build/preimage.args') };
  expect(await follow(recipe, cwd)).toMatchObject(captured);
  expect(fs.readdirSync(`${cwd}/build/native/nativeCompile`)).toEqual([]);
  await expectProject(cwd, '.', ['main class shop.Main', 'build/libs/shop.jar', ...WITH_GSON]);
  expect(await follow(recipe, cwd)).toMatchObject(captured);
});
