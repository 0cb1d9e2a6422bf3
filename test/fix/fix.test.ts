import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { applyFix, planFixOf } from '../../corpus/outcomes/programs.ts';
import { methodNameOf } from '../../model/image.ts';
import { runCli } from '../cli/run-cli.ts';
import { outlineCase } from '../support/analyze.ts';
import { buildInline, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

/** Each plug-in is found only once the one before it is in the image. */
const CHAIN = `
  args: -cp out/classes app.Main
  -- src/app/last.txt --
  x
  -- src/app/Main.java --
  package app;
  public class Main {
      static void run(String name) throws Exception {
          System.out.println(name);
          Class.forName("app." + name).getDeclaredConstructor().newInstance();
      }
      public static void main(String[] args) throws Exception { run("First"); }
  }
  class First { First() throws Exception { Main.run("Second"); "a".getBytes("Cp1252"); } }
  class Second { Second() { Main.class.getClassLoader().getResource("app/last.txt"); } }
  class Unused {}`;

test('resuming the solver arrives where a new analysis of the written files does', async () => {
  const program = await buildInline(CHAIN);
  const plan = await planFixOf(program);
  expect(plan.before.findings.map(({ subject }) => subject)).toEqual(['app.First']);
  expect(plan.cured.map(({ subject }) => subject)).toEqual(['app.First', 'Cp1252', 'app.Second', 'app/last.txt']);

  const anew = await outlineCase(await applyFix(program, plan, temporaryFolder()));
  const contents = (image) => ({
    classes: image.classes.map(({ name, instantiated }) => `${name} ${instantiated}`),
    methods: image.methods.map((method) => methodNameOf(image, method)),
    resources: image.resources.map(({ name }) => name),
    findings: image.findings,
  });
  expect(contents(plan.after)).toEqual(contents(anew));
  expect(anew.findings).toEqual([]);
});

test('fix keeps what the folder holds, leaves out what is ignored, and writes nothing twice or in a dry run', async () => {
  const { folder: cwd, args } = await buildInline(CHAIN);
  const held = { comment: 'ours', reflection: [{ type: 'app.First', allDeclaredConstructors: true }] };
  const ignore = [{ id: 'unregistered-resource', reason: 'It is optional' }];
  const out = temporaryFolder({
    'reachability-metadata.json': JSON.stringify(held),
    'rules.json': JSON.stringify({ findings: { ignore } }),
  });
  const fix = (...options: string[]) =>
    runCli(['fix', '--jdk', jdkHome(), '--out', out, '--rules', path.join(out, 'rules.json'), ...options, ...args], {
      cwd,
    });
  const files = () =>
    Object.fromEntries(fs.readdirSync(out).map((name) => [name, fs.readFileSync(path.join(out, name), 'utf8')]));

  const untouched = files();
  const dry = JSON.parse((await fix('--dry-run', '--format=json')).stdout);
  expect(dry).toMatchObject({ written: [], entries: [{ type: 'app.Second' }], options: ['-H:+AddAllCharsets'] });
  expect(files()).toEqual(untouched);

  expect((await fix()).status).toBe(0);
  const written = files();
  expect(JSON.parse(written['reachability-metadata.json'])).toEqual({
    comment: 'ours',
    reflection: [...held.reflection, { type: 'app.Second', methods: [{ name: '<init>', parameterTypes: [] }] }],
  });
  expect(written['native-image.properties']).toBe('Args = -H:+AddAllCharsets\n');

  expect((await fix()).stdout).toMatch(/^Nothing to add\./);
  expect(files()).toEqual(written);
});

test('an entry with which the builder would refuse the build is left out, and the others are not', async () => {
  const plan = await planFixOf(
    await buildInline(`
      args: -cp out/classes --link-at-build-time app.Main
      -- absent/extra/extra/Helper.java --
      package extra;
      public class Helper { public static void help() {} }
      -- src/app/Main.java --
      package app;
      public class Main {
          static void run(String name) throws Exception {
              System.out.println(name);
              Class.forName("app." + name).getDeclaredConstructor().newInstance();
          }
          public static void main(String[] args) throws Exception { run("Sound"); run("Broken"); }
      }
      class Sound {}
      class Broken { Broken() { extra.Helper.help(); } }`),
  );
  expect(plan.cured.map(({ subject }) => subject)).toEqual(['app.Sound']);
  expect(plan.withheld).toMatchObject([{ finding: { subject: 'app.Broken' }, error: { id: 'missing-class' } }]);
  expect(plan.after.findings.map(({ severity, subject }) => `${severity} ${subject}`)).toEqual(['warning app.Broken']);
});
