import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkImage } from '../../analyzer/queries/check.ts';
import type { Image } from '../../model/image.ts';
import { runCli } from '../cli/run-cli.ts';
import { analyzeCorpusCase, analyzeInline } from '../support/analyze.ts';
import { buildCorpusCase, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

const ROOT = path.join(import.meta.dirname, '..', '..');

/** The builder's plugins report these, and `refusedConfiguration` makes findings of them. */
const REFUSALS = ['conflicting-initialization', 'feature-not-found', 'unmatched-substitution'];

const listed = ({ findings }: Image) => findings.map(({ severity, id, subject }) => `${severity} ${id} ${subject}`);

async function checkCorpusCase(name: string, ...options: string[]) {
  const { folder, args } = await buildCorpusCase(name);
  return runCli(['check', '--jdk', jdkHome(), ...options, ...args], { cwd: folder });
}

describe('the corpus', () => {
  test('build-time has frozen the clock and the name of the user, and nothing else', async () => {
    expect(listed(await analyzeCorpusCase('build-time'))).toEqual([
      'warning build-time-capture early.Registry clock',
      'warning build-time-capture early.Registry property user.name',
    ]);
  });

  test('layer-edges has two modules that GraalVM leaves out of the layer, and two needless requires', async () => {
    expect(listed(await analyzeCorpusCase('layer-edges'))).toEqual([
      'warning module-not-in-layer codec.made',
      'warning module-not-in-layer codec.zip',
      'note unused-requires app=java.sql',
      'note unused-requires direct=middle',
    ]);
  });

  test('spring-web passes in at most 40 lines', async () => {
    const { status, stdout } = await checkCorpusCase('spring-web');
    expect(status).toBe(0);
    expect(stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(40);
  });
});

describe('--emit-metadata', () => {
  test('writes what fixes the known names, and keeps what the file holds', async () => {
    const written = { comment: 'by the team', resources: [{ glob: 'computed.txt' }] };
    const folder = temporaryFolder({ 'reachability-metadata.json': JSON.stringify(written) });
    const read = () => JSON.parse(fs.readFileSync(path.join(folder, 'reachability-metadata.json'), 'utf8'));
    const subjectsIn = ({ stdout }: { stdout: string }) =>
      JSON.parse(stdout).findings.map(({ id, subject }: Record<string, string>) => `${id} ${subject}`);
    const incurable = ['empty-pattern /legacy/slash.txt', 'empty-pattern legacy/dir/*'];
    const notes = ['empty-pattern nothing/here.txt', 'unmet-condition res.Never'];
    // The program asks for "/" + args[0] + ".txt", which any of these can be.
    const files = [
      'by-loader',
      'computed',
      'flag/secret',
      'folder/child',
      'legacy/dir/inner',
      'legacy/slash',
      'when/unmet',
    ].map((name) => `${name}.txt`);

    const before = await checkCorpusCase('resources', '--format=json', '--emit-metadata', folder);
    const curable = ['unregistered-bundle i18n.Constant', ...files.map((name) => `unregistered-resource ${name}`)];
    expect(subjectsIn(before)).toEqual([...incurable, ...curable, ...notes]);
    const added = files.filter((name) => name !== 'computed.txt').map((glob) => ({ glob }));
    const fixed = { ...written, resources: [...written.resources, { bundle: 'i18n.Constant' }, ...added] };
    expect(read()).toEqual(fixed);

    const applied = `-H:ConfigurationFileDirectories=${folder}`;
    const after = await checkCorpusCase('resources', '--format=json', '--emit-metadata', folder, applied);
    expect(subjectsIn(after)).toEqual(expect.not.arrayContaining(curable));
    expect(read()).toEqual(fixed);
  });

  test('overwrites no file that is something else', async () => {
    const folder = temporaryFolder({ 'reachability-metadata.json': '[]' });
    const { status, stderr } = await checkCorpusCase('hello', '--emit-metadata', folder);
    expect([status, stderr]).toEqual([2, expect.stringContaining('This is not reachability metadata')]);
    expect(fs.readFileSync(path.join(folder, 'reachability-metadata.json'), 'utf8')).toBe('[]');
  });
});

test('a name belongs to the code that hands it over, and a prepared library says little', async () => {
  const library = (name: string) => `
    -- jars/${name}-1.0/${name}/Loader.java --
    package ${name};
    public class Loader {
        static class Inner {}
        public static Object load(String name) throws Exception { System.out.println(); return Class.forName(name); }
        public static void start() throws Exception { load("${name}.Loader$Inner"); load(System.getenv("PLUGIN")); }
    }`;
  const image = await analyzeInline(`
    args: -cp out/classes:out/jars/* app.Main${library('plain')}${library('prepared')}
    -- jars/prepared-1.0/META-INF/native-image/g/prepared/reachability-metadata.json --
    {}
    -- src/app/Main.java --
    package app;
    public class Main {
        static class Plugin {}
        public static void main(String[] args) throws Exception {
            plain.Loader.start();
            prepared.Loader.start();
            prepared.Loader.load("app.Main$Plugin");
        }
    }`);
  const { findings } = checkImage(image);
  expect(findings.map(({ severity, origin, subject, premise }) => [severity, origin, subject, premise?.line])).toEqual([
    ['warning', 'classes', 'app.Main$Plugin', 7],
    ['warning', 'plain-1.0.jar', 'plain.Loader$Inner', 5],
    ['note', 'plain-1.0.jar', 'plain.Loader#load(Ljava/lang/String;)Ljava/lang/Object;', 4],
    ['note', 'prepared-1.0.jar', 'prepared.Loader$Inner', 5],
  ]);
});

test('each id has a section in the docs, a scenario that raises it, and a near miss', () => {
  const textsIn = (folder: string, ending: string) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith(ending))
      .map((file) => fs.readFileSync(path.join(ROOT, folder, file), 'utf8'))
      .join('');
  const idsIn = (text: string, pattern: RegExp) => [...new Set([...text.matchAll(pattern)].map(([, id]) => id))].sort();
  const rules = textsIn('analyzer/findings', '.ts') + REFUSALS.map((id) => ` id: '${id}'`).join('');
  const scenarios = textsIn('test/scenarios', '.txt');

  const ids = idsIn(rules, /\bid(?::| =) '([a-z-]+)'/gi);
  expect(idsIn(textsIn('docs', 'findings.md'), /^### (.+)/gm)).toEqual(ids);
  expect(idsIn(scenarios, /^\+ finding ([a-z-]+)/gm)).toEqual(ids);
  expect(idsIn(scenarios, /^- finding ([a-z-]+)/gm)).toEqual(ids);
});

test('a name that is too long to follow, or grows without end, is uncertain', async () => {
  const fields = [1, 2, 3, 4, 5, 6].map(
    (i) => `private static String f${i} = ${new Array(60).fill(`f${i - 1}`).join(' + ')};`,
  );
  const image = await analyzeInline(`
    args: -cp out/classes Main
    -- src/Main.java --
    public class Main {
        private static String f0 = "x"; ${fields.join(' ')}
        static void grows() throws Exception { Class.forName(f6); }
        static void chained() throws Exception {
            StringBuilder name = new StringBuilder(); ${'name.append(name);'.repeat(2000)}
            Class.forName(name.toString());
        }
        static String recursive(String name) { return name.isEmpty() ? name : recursive(name + "x"); }
        public static void main(String[] args) throws Exception { grows(); chained(); Class.forName(recursive(args[0])); }
    }`);
  expect(listed(image)).toEqual(
    ['chained()V', 'grows()V', 'main([Ljava/lang/String;)V'].map((name) => `note unregistered-reflection Main#${name}`),
  );
});
