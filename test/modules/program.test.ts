import path from 'node:path';
import { expect, test } from 'vitest';
import { BUILDER_JDK, OLDER_JDK } from '../../corpus/jdks.ts';
import { zipOf } from '../archive/zip-writer.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { classesIn, moduleInfoOf, modulePath } from './module-jar.ts';
import { open } from './support.ts';

test('a class is found in the JDK, else on the module path, else at its first place on the class path', async () => {
  const cwd = temporaryFolder({
    ...modulePath({ name: 'lib' }),
    'first.jar': zipOf({
      ...classesIn('both', 'lib', 'java.util', 'javax.xml'),
      'lib/More.class': '',
      'javax/xml/XMLConstants.class': '',
    }),
    'second/both/C.class': '',
    'second/both/D.class': '',
    'second/Main.class': '',
  });
  const { program } = await open(cwd, `-cp first.jar${path.delimiter}second -p mods Main`);
  const expected = {
    'both.C': 'first.jar',
    'both.D': 'second',
    'both.E': undefined,
    Main: 'second',
    'lib.C': 'lib.jar',
    'lib.More': undefined,
    'javax.xml.XMLConstants': 'java.xml',
    'javax.xml.C': 'first.jar',
    'java.util.C': undefined,
    'java.util.Map$Entry': 'java.base',
  };
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, program.sourceOf(name)?.name]))).toStrictEqual(
    expected,
  );
  expect(program.sources.every(({ index }, at) => index === at)).toBe(true);
});

test.for([
  ['-cp . Main', ['java.sql', 'jdk.httpserver', 'jdk.charsets']],
  [
    '-cp . --add-modules jdk.incubator.vector Main',
    ['java.sql', 'jdk.httpserver', 'jdk.charsets', 'jdk.incubator.vector'],
  ],
  ['-p mods/app.jar -m app/app.C', ['java.sql', 'jdk.charsets']],
  ['-p mods -m app/app.C', ['java.sql', 'jdk.httpserver', 'jdk.charsets', 'idle']],
  ['-p mods -m app/app.C --limit-modules app', ['java.sql', 'jdk.httpserver', 'jdk.charsets', 'idle']],
] as const)('the builder sees its share of the modules with %s', async ([args, visible]) => {
  const cwd = temporaryFolder(modulePath({ name: 'app' }, { name: 'idle', requires: ['static jdk.httpserver'] }));
  const { program } = await open(cwd, args);
  const asked = ['java.sql', 'jdk.httpserver', 'jdk.charsets', 'jdk.incubator.vector', 'idle'];
  expect(asked.filter((name) => program.modules.get(name)?.visible)).toEqual(visible);
  expect(program.sourceOf('com.sun.net.httpserver.Headers')?.visible).toBe(
    program.modules.get('jdk.httpserver')?.visible || undefined,
  );
});

test.for([
  [OLDER_JDK, 'old'],
  [BUILDER_JDK, 'new'],
] as const)('a multi-release JAR may have its descriptor under versions only (JDK %i)', async ([version, content]) => {
  const cwd = temporaryFolder({
    'mods/file-name.jar': zipOf({
      'META-INF/MANIFEST.MF': 'Multi-Release: true\n',
      'META-INF/versions/9/module-info.class': moduleInfoOf({ name: 'lib' }),
      'META-INF/versions/9/extra/C.class': '',
      'META-INF/versions/21/lib/C.class': 'new',
      'lib/C.class': 'old',
      'lib/data/table.csv': '',
    }),
  });
  const source = (await open(cwd, '-p mods -m lib/lib.C', version)).program.sourceOf('extra.C');
  expect(source?.descriptor).toMatchObject({ name: 'lib', kind: 'normal', packages: ['extra', 'lib', 'lib.data'] });
  expect(source?.container.read('lib/C.class')?.toString()).toBe(content);
});

test('an automatic module takes its descriptor from the manifest, the classes and the services files', async () => {
  const cwd = temporaryFolder({
    'mods/tools_2.13-1.0.jar': zipOf({
      'META-INF/MANIFEST.MF': 'Automatic-Module-Name: org.tools\nMain-Class: tools/C\n',
      'META-INF/services/java.lang.Runnable': '\ufeff# first\r\ntools.C # why\r\n\r\ntools.impl.C',
      'META-INF/services/java.lang.Readable': '# none',
      'data/table.csv': '',
      ...classesIn('tools', 'tools.impl'),
    }),
  });
  expect((await open(cwd, '-p mods -m org.tools')).program.modules.get('org.tools')?.descriptor).toEqual({
    name: 'org.tools',
    version: '1.0',
    kind: 'automatic',
    requires: [{ name: 'java.base', static: false, transitive: false }],
    exports: [],
    opens: [],
    uses: [],
    provides: [{ service: 'java.lang.Runnable', providers: ['tools.C', 'tools.impl.C'] }],
    packages: ['tools', 'tools.impl'],
    mainClass: 'tools.C',
  });
});

test('a module may require the API of the builder, which a plain JDK lacks', async () => {
  const cwd = temporaryFolder(modulePath({ name: 'app', requires: ['org.graalvm.nativeimage'] }));
  expect((await open(cwd, '-p mods -m app/app.C')).warnings).toEqual([]);
});
