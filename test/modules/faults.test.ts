import path from 'node:path';
import { expect, test } from 'vitest';
import { type Files, zipOf } from '../archive/zip-writer.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { classesIn, modularJar, moduleInfoOf, modulePath } from './module-jar.ts';
import { faultsOfOpening, open } from './support.ts';

const app = modulePath({ name: 'app' });

async function faultsOf(files: Files, args = '-p mods -m app/app.C') {
  const cwd = temporaryFolder(files);
  const faults = await faultsOfOpening(cwd, args);
  return faults.map(({ id, message, place, fix }) => ({
    id,
    message,
    file: place?.file && path.basename(place.file),
    fix,
  }));
}

async function warningsOf(files: Files, args = '-p mods -m app/app.C') {
  const { warnings } = await open(temporaryFolder(files), args);
  return warnings.map(({ id, message }) => `${id}: ${message}`);
}

test('every fault of a module path comes in one run, used or not', async () => {
  const faults = await faultsOf({
    ...modulePath(
      { name: 'app', requires: ['absent', 'static optional'] },
      { name: 'egg', requires: ['hen'] },
      { name: 'hen', requires: ['static nest'] },
      { name: 'nest', requires: ['egg'] },
      { name: 'left', packages: ['shared.one', 'shared.two'] },
      { name: 'right', packages: ['shared.one', 'shared.two'] },
    ),
    'mods/dup-1.jar': zipOf(classesIn('dup')),
    'mods/dup-2.jar': zipOf(classesIn('dup')),
    'mods/tools_2.13-1.0.jar': zipOf(classesIn('tools')),
    'mods/named.jar': zipOf({ 'META-INF/MANIFEST.MF': 'Automatic-Module-Name: my-lib\n' }),
    'mods/torn.jar': zipOf({ 'module-info.class': moduleInfoOf({ name: 'torn' }).subarray(0, 60) }),
  });
  expect(faults.map(({ id, file, message }) => `${id} ${file}: ${message}`)).toEqual([
    'illegal-module-name named.jar: the module name "my-lib" in Automatic-Module-Name is illegal: "my-lib" is not a Java identifier',
    'illegal-module-name tools_2.13-1.0.jar: the module name "tools.2.13" that its file name gives is illegal: "2" is not a Java identifier',
    'corrupt-class torn.jar: the file is no module descriptor: it ends too early',
    'duplicate-module mods: the folder holds module dup twice: in dup-1.jar and in dup-2.jar',
    'module-not-found app.jar: module app requires absent, which is neither on the module path nor in the JDK',
    'module-cycle egg.jar: modules require each other in a cycle: egg -> hen -> nest -> egg',
    'split-package right.jar: modules left and right both contain packages shared.one and shared.two',
  ]);
});

test('an absent module is looked for on the class path, and among similar names', async () => {
  const faults = await faultsOf(
    {
      ...modulePath({ name: 'app', requires: ['lib', 'text.tools'] }),
      'lib.jar': modularJar({ name: 'lib' }),
      'text-tools-1.jar': zipOf(classesIn('text')),
    },
    `-p mods -cp lib.jar${path.delimiter}text-tools-1.jar -m ap/app.C --add-modules java.sqll --limit-modules nothing`,
  );
  expect(faults.map(({ fix }) => fix)).toEqual([
    expect.stringMatching(/^Did you mean .*app.* Add its JAR to --module-path, which has app\.$/),
    expect.stringMatching(/^Did you mean .*java\.sql/),
    'Add its JAR to --module-path, which has app.',
    'Move lib.jar from the class path to the module path.',
    'Move text-tools-1.jar from the class path to the module path.',
  ]);
});

test.for<[string, Buffer, string]>([
  [
    'a services file whose provider moved to another JAR',
    zipOf({ ...classesIn('lib'), 'META-INF/services/lib.C': '# moved\nimpl.Provider\n' }),
    'the provider impl.Provider of lib.C is not in module lib',
  ],
  [
    'a class in the unnamed package',
    zipOf({ 'Main.class': '' }),
    'lies in the unnamed package, which a module cannot have',
  ],
  [
    'a descriptor whose packages were shaded away',
    modularJar({ name: 'lib', exports: ['lib'], packages: ['shaded.lib'] }),
    'module lib exports or opens lib, which it does not contain',
  ],
  [
    'a package that the JDK exports',
    zipOf(classesIn('org.w3c.dom')),
    'modules java.xml and lib both contain package org.w3c.dom',
  ],
  [
    'a service of an absent optional module',
    modularJar({ name: 'lib', requires: ['static spi'], uses: ['spi.Codec'] }),
    'module lib uses or provides spi.Codec, but reads no module that exports its package',
  ],
])('%s is refused with a fix', async ([, jar, message]) => {
  const faults = await faultsOf({ ...app, 'mods/lib.jar': jar });
  expect(faults).toMatchObject([{ message, file: 'lib.jar', fix: expect.any(String) }]);
});

test('none of this matters on the class path', async () => {
  const jar = zipOf({ 'Main.class': '', 'module-info.class': 'corrupt', 'META-INF/services/a.B': 'moved.Provider' });
  expect(await warningsOf({ 'tools_2.13-1.0.jar': jar }, '-cp tools_2.13-1.0.jar Main')).toEqual([]);
});

test('a descriptor that survived the merging of JARs is pointed out', async () => {
  const merged = modularJar({ name: 'lib', packages: ['lib', 'shop', 'shop.web'], listedPackages: ['lib'] });
  expect(await warningsOf({ ...app, 'mods/merged.jar': merged })).toEqual([
    'foreign-descriptor: the descriptor of lib leaves out shop and shop.web, so those classes cannot be loaded',
  ]);
});

test('of two modules with one name in different places, the JDK or else the first counts', async () => {
  const cwd = temporaryFolder({
    ...modulePath({ name: 'app' }, { name: 'java.transaction.xa' }),
    'mods/a-1.jar': zipOf(classesIn('one')),
    'more/a-2.jar': zipOf(classesIn('two')),
    'more/a-3.jar': zipOf(classesIn('three')),
  });
  const { program, warnings } = await open(cwd, [
    '-p',
    ['more/a-3.jar', 'more/a-2.jar', 'mods'].join(path.delimiter),
    '-m',
    'app/app.C',
  ]);
  expect(warnings.map(({ id, place }) => `${id} ${path.basename(place?.file ?? '')}`)).toEqual([
    'shadowed-module a-2.jar',
    'shadowed-module a-1.jar',
    'shadowed-module java.transaction.xa.jar',
  ]);
  expect(['one.C', 'two.C', 'three.C'].map((name) => program.sourceOf(name)?.name)).toEqual([
    undefined,
    undefined,
    'a-3.jar',
  ]);
  expect(program.modules.get('java.transaction.xa')?.kind).toBe('jdk');
});

test('options that name nothing, or that hide a required module, are pointed out', async () => {
  const files = modulePath({ name: 'app', requires: ['lib'] }, { name: 'lib' });
  const grants = '--add-opens lib/none=app --add-reads app=nobody --add-exports nobody/p=app --add-exports lib/lib=app';
  expect(await warningsOf(files, `-p mods -m app/app.C --limit-modules java.base ${grants}`)).toEqual([
    'idle-access-grant: --add-opens has no effect: module lib has no package none',
    'idle-access-grant: --add-reads has no effect: module nobody is not resolved',
    'idle-access-grant: --add-exports has no effect: module nobody is not resolved',
    'limited-module-required: --limit-modules hides lib, which app requires. The builder goes on, but `java` would not start',
  ]);
});
