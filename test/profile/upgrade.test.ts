/** One program on GraalVM for JDK 21, and on GraalVM 25. */
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { diff, type Image, why } from '../../analyzer/index.ts';
import { formatDiff } from '../../cli/formats/diff.ts';
import { formatDiffMarkdown } from '../../cli/formats/diff-markdown.ts';
import { buildCase } from '../../corpus/build-case.ts';
import { OLDER_JDK } from '../../corpus/jdks.ts';
import { runCli } from '../cli/run-cli.ts';
import { analyzeCase } from '../support/analyze.ts';
import { type BuiltCase, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

let built: BuiltCase;
let older: Image;
let newer: Image;
beforeAll(async () => {
  const scenario = fs.readFileSync(path.join(import.meta.dirname, '../scenarios/profile/graalvm-21.txt'), 'utf8');
  built = await buildCase('graalvm-21', scenario.split(/^-- expect --\n/m)[0]);
  [older, newer] = [await analyzeCase(built, { jdk: OLDER_JDK }), await analyzeCase(built)];
});

test('diff lists what the upgrade does to the program, and folds the rest', () => {
  const result = diff(older, newer);
  const { came, went, upgrade } = result;
  expect(came.methods).toEqual(['app.Plugin#<init>()V', 'app.Table#<clinit>()V']);
  expect(came.resources).toEqual(['texts/hello.txt']);
  expect(came.findings).toContainEqual(expect.stringContaining('heap-object'));
  expect(went.methods).toEqual(['app.Main#behindPredicate()V']);
  expect(upgrade?.went.modules).toContain('jdk.internal.vm.compiler');
  expect(upgrade?.came.methods.filter((name) => name.startsWith('app.'))).toEqual([]);
  expect(upgrade?.differences).toContain('It reads reachability-metadata.json.');

  for (const format of [formatDiff, formatDiffMarkdown]) {
    const [short, full] = [false, true].map((all) => format(result, { cwd: built.folder, full: all }).join('\n'));
    expect(short).toMatch(/From GraalVM 23\.1\.2 on JDK 17.* to GraalVM 25\./);
    expect(short).toMatch(/The JDK and the builder add .* methods.*, and drop /);
    expect([short, full].map((text) => text.includes('+ method java.'))).toEqual([false, true]);
  }
  expect(diff(newer, newer).upgrade).toBeUndefined();
});

test('findings and why name the files that the release reads', () => {
  const fixes = older.findings.flatMap(({ metadata, fix }) => (metadata ? [fix] : []));
  expect(fixes).toContain('Run `preimage fix`, which writes the entries for reflect-config.json.');
  expect(fixes.join()).not.toContain('reachability-metadata');
  const filesFor = (image: Image) =>
    why(image, 'class:app.Unneeded').fixes.flatMap(({ files }) => Object.keys(files ?? {}));
  expect([filesFor(older), filesFor(newer)]).toEqual([['reflect-config.json'], []]);
});

test('fix writes those files, and with them the image has what was not read', async () => {
  const out = temporaryFolder();
  const options = ['--jdk', jdkHome(OLDER_JDK), '--format=json', '--out', out];
  const { stdout } = await runCli(['fix', ...options, ...built.args], { cwd: built.folder });
  expect(JSON.parse(stdout).findings).toEqual([]);
  expect(fs.readdirSync(out).sort()).toEqual(['reflect-config.json', 'resource-config.json']);

  const fixed = await analyzeCase(built, { jdk: OLDER_JDK, args: [`-H:ConfigurationFileDirectories=${out}`] });
  const { came } = diff(older, fixed);
  expect(came.methods).toEqual(expect.arrayContaining(['app.Computed#<init>()V', 'app.Plugin#<init>()V']));
  expect(came.classes).not.toContain('app.Unneeded');
  expect(came.resources).toEqual(['texts/hello.txt']);
  expect(fixed.findings).toEqual([]);
});
