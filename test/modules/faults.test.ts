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
    'illegal-module-name named.jar: The module name "my-lib" in Automatic-Module-Name is illegal: "my-lib" is not a Java identifier.',
    'illegal-module-name tools_2.13-1.0.jar: The module name "tools.2.13" that its file name gives is illegal: "2" is not a Java identifier.',
    'corrupt-class torn.jar: The file is not a module descriptor: it ends too early.',
    'duplicate-module mods: The folder holds module dup twice: in dup-1.jar and in dup-2.jar.',
    'module-not-found app.jar: Module app requires absent, which is not found on the module path or in the JDK.',
    'module-cycle egg.jar: Modules require each other in a cycle: egg -> hen -> nest -> egg.',
    'split-package right.jar: Modules left and right both contain packages shared.one and shared.two.',
  ]);
});

test.each([
  [
    'a versioned descriptor with no Multi-Release',
    { 'mods/l.jar': zipOf({ 'META-INF/versions/9/module-info.class': moduleInfoOf({ name: 'a.lib' }) }) },
    /^l\.jar declares it in META-INF\/versions\/9\/module-info\.class, .* lacks Multi-Release: true/,
  ],
  [
    'a descriptor in a subfolder',
    { 'mods/l.jar': zipOf({ 'classes/module-info.class': moduleInfoOf({ name: 'a.lib' }) }) },
    /^l\.jar declares it in classes\/module-info\.class, .* not at the root/,
  ],
  [
    'a derived name',
    { 'mods/lib-1.jar': zipOf(classesIn('a.lib.x')) },
    /^lib-1\.jar .* makes it lib\. .* rename it to a\.lib\.jar/,
  ],
  ['a declared name', { 'mods/a-lib-1.jar': modularJar({ name: 'other' }) }, /^a-lib-1\.jar calls itself other\./],
  ['no near miss', { 'mods/x.jar': modularJar({ name: 'a.lib.extension' }) }, /^Add its JAR/],
])('a module that is not found, with %s', async (_, files, fix) => {
  const faults = await faultsOf({ ...modulePath({ name: 'app', requires: ['a.lib'] }), ...files });
  expect(faults).toMatchObject([{ id: 'module-not-found', fix: expect.stringMatching(fix) }]);
});

test.each([
  ['build/classes/java/main', 'build/resources/main', ''],
  ['out', 'assets', `${path.delimiter}assets`],
  ['out', 'assets', ' -cp assets'],
])('the resources of %s that are in %s are pointed to', async (classes, resources, more) => {
  const files = {
    [`${classes}/module-info.class`]: moduleInfoOf({ name: 'app', opens: ['icons'] }),
    [`${resources}/icons/a.png`]: '',
  };
  const faults = await faultsOf(files, `-p ${classes}${more} -m app`);
  expect(faults).toMatchObject([
    { id: 'invalid-module', fix: expect.stringContaining(`/${resources}, which is not part`) },
  ]);
});

test('a module of sources may require a library that is not fetched yet', async () => {
  const files = { 'src/app/module-info.java': 'import lib.Codec; module app { requires lib; uses Codec; }' };
  expect(await warningsOf(files, '-p src -m app')).toEqual([
    expect.stringMatching(/^module-not-found: Module app requires lib/),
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
    'The provider impl.Provider of lib.C is not in module lib.',
  ],
  [
    'a class in the unnamed package',
    zipOf({ 'Main.class': '' }),
    'This class is in the unnamed package, which a module cannot have.',
  ],
  [
    'a descriptor whose packages were shaded away',
    modularJar({ name: 'lib', exports: ['lib'], packages: ['shaded.lib'] }),
    'Module lib exports or opens lib, which it does not contain.',
  ],
  [
    'a package that the JDK exports',
    zipOf(classesIn('org.w3c.dom')),
    'Modules java.xml and lib both contain package org.w3c.dom.',
  ],
  [
    'a service of an absent optional module',
    modularJar({ name: 'lib', requires: ['static spi'], uses: ['spi.Codec'] }),
    'Module lib uses or provides spi.Codec, but reads no module that exports its package.',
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
    'foreign-descriptor: The descriptor of lib leaves out shop and shop.web, so those classes cannot be loaded.',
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
    'idle-access-grant: --add-opens has no effect: module lib has no package none.',
    'idle-access-grant: --add-reads has no effect: module nobody is not resolved.',
    'idle-access-grant: --add-exports has no effect: module nobody is not resolved.',
    'limited-module-required: --limit-modules hides lib, which app requires. The builder goes on, but `java` would not start.',
  ]);
});
