import { describe, expect, test } from 'vitest';
import { applicationFolderOf } from '../../analyzer/input/request/read-request.ts';
import { modularJar, moduleInfoOf } from '../modules/module-jar.ts';
import { manifest, type Tree, workspace } from './support.ts';

const JAR = { 'A.class': '' };
const APP = manifest('Main-Class: a.Main');
const BOOT_JAR = { ...manifest('Start-Class: shop.Shop'), 'BOOT-INF/classes/A.class': '' };

describe('one project', () => {
  const dependency = (scope: string) =>
    `<project><dependencies><dependency><scope>${scope}</scope></dependency></dependencies></project>`;
  const POM = { 'p/pom.xml': dependency('compile') };

  test.each([
    [
      "Maven's args file, not that of the tests",
      {
        ...POM,
        'p/target/native-image-1.args': '@target/tmp/native-image-2.args',
        'p/target/tmp/native-image-2.args': '-cp target/classes',
        'p/target/native-image-0.args': '--features=org.graalvm.junit.platform.F',
        'p/target/classes/A.class': '',
        'p/target/a.jar': APP,
      },
      ['p/target/classes'],
    ],
    [
      'a JAR with copied dependencies',
      { ...POM, 'p/target/a.jar': APP, 'p/target/a-sources.jar': APP, 'p/target/dependency/b.jar': JAR },
      ['p/target/a.jar', 'p/target/dependency/b.jar'],
    ],
    ['a shaded JAR', { ...POM, 'p/target/a.jar': APP, 'p/target/original-a.jar': APP }, ['p/target/a.jar']],
    ['a JAR that needs nothing', { 'p/pom.xml': dependency('test'), 'p/target/a.jar': APP }, ['p/target/a.jar']],
    [
      "Gradle's args file",
      { 'p/build.gradle': '', 'p/build/native-image.args': '-cp build/a.jar a.Main', 'p/build/a.jar': JAR },
      ['p/build/a.jar'],
    ],
    [
      "Gradle's distribution",
      {
        'p/build.gradle.kts': 'implementation("g:b:1")',
        'p/build/libs/a.jar': APP,
        'p/build/install/a/lib/a.jar': APP,
        'p/build/install/a/lib/b.jar': JAR,
      },
      ['p/build/libs/a.jar', 'p/build/install/a/lib/b.jar'],
    ],
    [
      "the order and the main class of Gradle's start script",
      {
        'p/build.gradle': '',
        'p/build/libs/a.jar': JAR,
        'p/build/install/a/lib/b.jar': JAR,
        'p/build/install/a/lib/z.jar': JAR,
        'p/build/install/a/bin/a':
          'CLASSPATH=$APP_HOME/lib/a.jar:$APP_HOME/lib/z.jar:$APP_HOME/lib/b.jar\n' +
          'eval set -- $DEFAULT_JVM_OPTS -classpath "\\"$CLASSPATH\\"" a.Main "$APP_ARGS"',
      },
      ['p/build/libs/a.jar', 'p/build/install/a/lib/z.jar', 'p/build/install/a/lib/b.jar'],
    ],
    [
      'classes that are not packaged, with the main class of the build file',
      {
        'p/build.gradle': 'application { mainClass.set("a.Main") }',
        'p/build/classes/java/main/A.class': '',
        'p/build/resources/main/a.txt': '',
      },
      ['p/build/classes/java/main', 'p/build/resources/main'],
    ],
    [
      "Quarkus's native sources",
      {
        ...POM,
        'p/target/native-sources/native-image.args': '--no-fallback a-runner -jar a-runner.jar',
        'p/target/native-sources/a-runner.jar': manifest('Main-Class: a.Main', 'Class-Path: lib/b.jar'),
        'p/target/native-sources/lib/b.jar': JAR,
      },
      ['p/target/native-sources/a-runner.jar', 'p/target/native-sources/lib/b.jar'],
    ],
  ])('takes %s', async (_, tree, classPath) => {
    const { read, paths } = await workspace(tree);
    const request = await read('', { project: 'p' });
    expect([paths(request.classPath), request.mainClass?.value]).toEqual([classPath, 'a.Main']);
  });

  test('advises the metadata repository only where it is missing', async () => {
    const advises = async (jar: Tree, metadataRepository?: string) => {
      const { read } = await workspace({ 'p/pom.xml': '', 'p/target/a.jar': jar, 'r/g/a/index.json': '[]' });
      const [note] = (await read('', { project: 'p', metadataRepository })).warnings;
      return note.fix?.includes('--metadata-repository');
    };
    const copied = { 'META-INF/native-image/g/lib/1.2/reachability-metadata.json': '{}' };
    expect([await advises(APP), await advises(APP, 'r'), await advises(copied)]).toEqual([true, false, false]);
  });

  test('yields to further arguments', async () => {
    const { read } = await workspace({ ...POM, 'p/target/shop.jar': BOOT_JAR });
    expect((await read('', { project: 'p' })).mainClass?.value).toBe('shop.Shop');
    expect((await read('b.Other', { project: 'p' })).mainClass?.value).toBe('b.Other');
  });

  test.each([
    [POM, /neither an args file nor a packaged JAR\. Run this in .*: mvn .*copy-dependencies/],
    [{ ...POM, 'p/target/a.jar': APP }, /neither its dependencies nor an args file\. Run this/],
    [{ 'p/pom.xml': '<quarkus/>' }, /sources-only=true/],
    [
      { 'p/preimage-a.args': '', 'p/preimage-b.args': '' },
      /^several-applications .* @p\/preimage-a\.args, @p\/preimage-b\.args/,
    ],
    [{ 'p/readme.txt': '' }, /^not-a-project/],
  ])('says what to do when it cannot (%#)', async (tree, message) => {
    expect(await (await workspace(tree)).faults('', { project: 'p' })).toEqual([expect.stringMatching(message)]);
  });
});

describe('a build of several projects', () => {
  const pom = (name: string, ...needs: string[]) =>
    `<project><parent><artifactId>all</artifactId></parent><artifactId>${name}</artifactId><dependencies>${needs
      .map((each) => `<dependency><artifactId>${each}</artifactId></dependency>`)
      .join('')}</dependencies></project>`;
  const MAVEN = {
    'pom.xml': '<modules><module>app</module><module>libs/core</module><module>libs/util</module></modules>',
    'app/pom.xml': pom('app', 'core'),
    'app/target/app.jar': modularJar({ name: 'app', requires: ['core'] }, APP),
    'libs/core/pom.xml': pom('core', 'util'),
    'libs/core/target/core.jar': modularJar({ name: 'core', requires: ['util'] }),
    'libs/util/pom.xml': pom('util'),
    'libs/util/target/util.jar': JAR,
  };
  const JARS = ['app/target/app.jar', 'libs/core/target/core.jar', 'libs/util/target/util.jar'];

  test.each(['.', 'app'])('--project %s takes the application and the projects that it needs', async (project) => {
    const { read, paths, cwd } = await workspace(MAVEN);
    const request = await read('', { project });
    expect([paths(request.classPath), request.mainClass?.value]).toEqual([JARS, 'a.Main']);
    expect(await applicationFolderOf([], { cwd, project, env: {} })).toBe(`${cwd}/app`);
  });

  test("a copy of one of the build's JARs gives way to the original", async () => {
    const { read, paths } = await workspace({
      ...MAVEN,
      'app/target/dependency/core.jar': JAR,
      'app/target/dependency/lib.jar': JAR,
    });
    expect(paths((await read('', { project: '.' })).classPath)).toEqual([
      JARS[0],
      JARS[1],
      'app/target/dependency/lib.jar',
    ]);
  });

  test('with -m, the modules and the JARs that they require move to the module path', async () => {
    const { read, paths } = await workspace({
      ...MAVEN,
      'plain.jar': JAR,
      'app/target/native-image-1.args':
        '-cp target/app.jar:../plain.jar:../libs/core/target/core.jar:../libs/util/target/util.jar a.Main',
    });
    const { modulePath, classPath, mainClass, imageName } = await read('-m app', { project: '.' });
    expect([paths(modulePath), paths(classPath), mainClass?.value, imageName]).toEqual([
      JARS,
      ['plain.jar'],
      'a.Main',
      undefined,
    ]);
  });

  test('of two applications, the user names one', async () => {
    const { read, paths, faults } = await workspace({
      ...MAVEN,
      'libs/util/target/util.jar': { ...manifest('Main-Class: A'), ...JAR },
    });
    expect(await faults('', { project: '.' })).toEqual([
      expect.stringMatching(/^several-applications .*: app, libs\/util\.$/),
    ]);
    expect(paths((await read('A', { project: '.' })).classPath)).toEqual([JARS[2]]);
  });

  test("Gradle's projects are followed, and so is a start script with a module path", async () => {
    const GRADLE = {
      'settings.gradle': "include 'app', 'shop-core'",
      'app/build.gradle': 'dependencies { implementation(projects.shopCore) }\nmainClass = "a.Main"',
      'app/build/libs/app.jar': JAR,
      'shop-core/src/main/A.java': '',
      'shop-core/build/libs/shop-core.jar': JAR,
    };
    const jars = ['app/build/libs/app.jar', 'shop-core/build/libs/shop-core.jar'];
    const plain = await workspace(GRADLE);
    expect(plain.paths((await plain.read('', { project: '.' })).classPath)).toEqual(jars);

    const { read, paths } = await workspace({
      ...GRADLE,
      'app/build/install/app/bin/app':
        'MODULE_PATH=$APP_HOME/lib/app.jar:$APP_HOME/lib/shop-core.jar\nset -- \\\n  --module-path "$MODULE_PATH" \\\n  --module app/a.Start \\\n  "$@"',
    });
    const { modulePath, classPath, mainModule, mainClass } = await read('', { project: '.' });
    expect([paths(modulePath), classPath, mainModule?.value, mainClass?.value]).toEqual([jars, [], 'app', 'a.Start']);
  });

  const LAYOUT = {
    'app/pom.xml': '',
    'app/src/main/java/module-info.java': '',
    'app/target/classes/module-info.class': moduleInfoOf({ name: 'app', requires: ['lib'] }),
    'app/target/dependency/lib-1.jar': JAR,
    'app/target/dependency/unneeded-1.jar': JAR,
    'libs/gradle/build/classes/java/main/module-info.class': moduleInfoOf({ name: 'gradle' }),
    'libs/gradle/build/resources/main/a.txt': '',
    'libs/gradle/build/libs/gradle.jar': modularJar({ name: 'gradle' }),
    'libs/gradle/build.gradle': '',
    'new/src/main/java/module-info.java': '',
  };

  test.each([
    [
      '.',
      [
        'app/target/classes',
        'libs/gradle/build/libs/gradle.jar',
        'new/src/main/java',
        'app/target/dependency/lib-1.jar',
      ],
    ],
    ['*/src/main/java', ['app/src/main/java', 'new/src/main/java']],
  ])('-p %s finds the modules, and spells them out for native-image', async (written, expected) => {
    const { read, paths, warnings } = await workspace(LAYOUT);
    const request = await read(`-p ${written} -m app`);
    expect(paths(request.modulePath)).toEqual(expected);
    expect(warnings(request)).toEqual([expect.stringContaining(`-p ${expected.join(':')}`)]);
  });

  test('a wildcard that the shell has expanded is pointed out', async () => {
    const { read, warnings } = await workspace(LAYOUT);
    const request = await read('-p app/src/main/java new/src/main/java -m app');
    expect(warnings(request)).toEqual([expect.stringMatching(/^extra-argument .* Quote a wildcard/)]);
  });
});
