// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are placeholders of native-image.properties.
/** The corners of the launcher: what it ignores, what it refuses, and in which order it applies things. */
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jdkHome } from '../support/cases.ts';
import {
  CONFIG,
  manifest,
  optionsOf,
  properties,
  reflectedBy,
  reflecting,
  withoutPlaces,
  workspace,
} from './support.ts';

const JAR = { 'A.class': '' };
const METADATA = { [`${CONFIG}/reachability-metadata.json`]: reflecting('Embedded') };

describe('order', () => {
  test("the configuration of a manifest's Class-Path applies before the JAR's own", async () => {
    const { read, paths } = await workspace({
      'a.jar': { ...manifest('Class-Path: b.jar'), ...properties('Args = -Dlast=a') },
      'b.jar': properties('Args = -Dlast=b'),
    });
    const request = await read('-cp a.jar Main');
    expect([paths(request.classPath), request.properties]).toEqual([['a.jar', 'b.jar'], { last: 'a' }]);
  });

  test('a property in JavaArgs loses to any other, even an earlier one', async () => {
    const { read } = await workspace({ 'a.jar': properties('JavaArgs = -Dk=jar -Donly=jar') });
    expect((await read('-Dk=given -cp a.jar Main')).properties).toEqual({ k: 'given', only: 'jar' });
  });

  test('a comma at the end of a list does not initialize every class', async () => {
    const { initialization } = await (await workspace()).read('--initialize-at-build-time=a,b, Main');
    expect(initialization.map(({ name }) => name)).toEqual(['a', 'b']);
  });
});

describe('paths', () => {
  test('an entry is known by the file that its link leads to', async () => {
    const { read, paths, cwd } = await workspace({
      'store/app-1.jar': { ...manifest('Main-Class: Main', 'Class-Path: dep.jar'), ...METADATA },
      'store/dep.jar': JAR,
      'dep.jar': JAR,
    });
    fs.symlinkSync('store/app-1.jar', `${cwd}/current.jar`);
    const request = await read('-jar current.jar -cp store/app-1.jar --exclude-config current .');
    expect(paths(request.classPath)).toEqual(['store/app-1.jar', 'store/dep.jar']);
    expect([request.imageName?.value, reflectedBy(request)]).toEqual(['app-1', ['Embedded']]);
  });

  test('a file that is no JAR is ignored, unless it is named like one', async () => {
    const { read, paths, faults } = await workspace({
      'js.pom': '<project/>',
      'libz.so': '\x7fELF',
      'a.bundle': manifest('Class-Path: libz.so'),
      'page.jar': '<html>',
    });
    const request = await read('-cp js.pom:a.bundle Main');
    expect(paths(request.classPath)).toEqual(['a.bundle']);
    expect(request.warnings.map(({ id, severity }) => `${severity} ${id}`)).toEqual([
      'note not-a-jar',
      'note not-a-jar',
    ]);
    expect(await faults('-cp page.jar Main')).toEqual([expect.stringMatching(/^corrupt-archive/)]);
  });

  test('ForceOnModulePath moves a JAR to the module path, and adds its module', async () => {
    const { read, paths } = await workspace({
      'a.jar': JAR,
      'f.jar': properties('ForceOnModulePath = f\nArgs = -Dk=v'),
    });
    const request = await read('-cp f.jar:a.jar Main');
    expect([paths(request.classPath), paths(request.modulePath)]).toEqual([['a.jar'], ['f.jar']]);
    expect([request.addedModules.map(({ value }) => value), request.properties]).toEqual([['f'], { k: 'v' }]);
  });

  test('--exclude-config sees the whole path of a file in a folder', async () => {
    const { read } = await workspace({ [`classes/${CONFIG}/reachability-metadata.json`]: reflecting('Kept') });
    expect(reflectedBy(await read('-cp classes --exclude-config classes ^/META-INF/'))).toEqual(['Kept']);
    expect(reflectedBy(await read('-cp classes --exclude-config classes /META-INF/'))).toEqual([]);
  });

  test('an absent metadata folder is a warning, and none within a metadata repository', async () => {
    const { read, warnings } = await workspace({ 'repository/g/a/index.json': '[]' });
    const request = await read('-H:ConfigurationFileDirectories=repository/g/a/1,typo Main');
    expect(warnings(request)).toEqual([expect.stringMatching(/^no-metadata .*: typo does not exist/)]);
  });
});

describe('native-image.properties', () => {
  test('has java.home filled in, and keeps a placeholder that has no value', async () => {
    const { read, warnings } = await workspace({
      'a.jar': properties('Args = -Dhome=${java.home}/lib -Dall=${*} -Db=${b} -Dv=${project.version}'),
    });
    const jdk = jdkHome(25);
    const request = await read('-Vg/a=a:1,b:2 -cp a.jar Main', { jdk });
    expect(request.properties).toEqual({ home: `${jdk}/lib`, all: 'a:1,b:2', b: '2', v: '${project.version}' });
    expect(warnings(request)).toEqual([expect.stringMatching(/^missing-placeholder .* \$\{project\.version}/)]);
  });

  test('may take a list of names from a file beside it', async () => {
    const { read } = await workspace({
      'a.jar': { ...properties('Args = --link-at-build-time=a,@names'), [`${CONFIG}/names`]: '# Ours\nb\n\nc.D\n' },
    });
    expect(optionsOf(await read('-cp a.jar'))).toEqual(['LinkAtBuildTime=a,b,c.D']);
  });

  test("exports to the class path by way of the builder's JVM", async () => {
    const { read } = await workspace({
      'a.jar': properties('JavaArgs = --add-opens java.base/a=ALL-UNNAMED --add-exports java.base/b=org.graalvm.sdk'),
    });
    const request = await read('-cp a.jar -J--add-exports=jdk.compiler/c=ALL-UNNAMED');
    expect([withoutPlaces(request.accessGrants), request.warnings]).toEqual([
      [
        { kind: 'opens', module: 'java.base', package: 'a', target: 'ALL-UNNAMED' },
        { kind: 'exports', module: 'jdk.compiler', package: 'c', target: 'ALL-UNNAMED' },
      ],
      [],
    ]);
  });
});

describe('what preimage can read and native-image cannot', () => {
  const FILES = {
    'a.jar': JAR,
    'spaced.jar': properties('Args = --initialize-at-build-time=a, b'),
    'excluding.jar': properties('Args = --exclude-config x y'),
    'tight.jar': manifest('Manifest-Version: 1.0', 'Main-Class:Main'),
    'unended.jar': { 'META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\nMain-Class: Main' },
    'mixed.json': '[["a.I"],\n{"interfaces": ["a.J"]}]',
    'quoted.json': '{"resources": {"includes": [], "excludes": [{"pattern": "\\\\Qa.txt\\\\E"}]}}',
    'lambda/reachability-metadata.json':
      '{"reflection": [{"type": {"lambda": {"declaringClass": "A", "interfaces": []}}}]}',
    'commented.args': '\ufeff# The mark goes with the comment.\nMain',
    'outer.args': '@commented.args',
    'mods/m.jar': METADATA,
    'twin.jar': METADATA,
  };

  test.each([
    ['--no-falback', /^error unknown-option .* Did you mean --no-fallback/],
    ['-Xmx4g', /^error unknown-option .* Write -J-Xmx4g/],
    ['-H:IncludeResorces=a', /^error unknown-option/],
    ['--features=a.F,', /^error invalid-value .* is empty/],
    ['-H:ClassInitialization=a', /^error invalid-value .* found nothing/],
    ['-cp gone/*', /^error missing-path/],
    ['-jar a.jar', /^error no-main-class/],
    ['-jar tight.jar', /^error invalid-manifest at tight\.jar!\/META-INF\/MANIFEST\.MF:2: /],
    ['-jar unended.jar', /^warning invalid-manifest .* ignores Main-Class/],
    ['-cp spaced.jar', /^error misplaced-option at spaced\.jar!\/.*:1:38: b is not an option/],
    ['-cp excluding.jar', /^error misplaced-option .* --exclude-config/],
    ['-H:DynamicProxyConfigurationFiles=mixed.json', /^error invalid-metadata at mixed\.json:2:1/],
    ['-H:ResourceConfigurationFiles=quoted.json', /^error invalid-pattern at quoted\.json:1:45/],
    ['-H:ConfigurationFileDirectories=lambda', /^error invalid-metadata .* lambda/],
  ])('%s is a finding', async (args, finding) => {
    const { read, findings } = await workspace(FILES);
    expect(findings(await read(args))).toEqual([expect.stringMatching(finding)]);
  });

  test('so is an entry point in NATIVE_IMAGE_OPTIONS', async () => {
    const { read, findings } = await workspace(FILES);
    const request = await read('-p a.jar', { env: { NATIVE_IMAGE_OPTIONS: '-g -m a' } });
    expect(findings(request)).toEqual([expect.stringMatching(/^error misplaced-option at \$NATIVE_IMAGE_OPTIONS/)]);
  });

  test.each([
    ['-H:-PartialEscapeAnalysis', 'unknown-option'],
    ['--module-path=a.jar', 'launcher-differs'],
    ['@outer.args', 'launcher-differs'],
    ['-p mods', 'launcher-differs'],
    ['-cp twin.jar:mods/m.jar --exclude-config twin .', 'launcher-differs'],
  ])('%s is only a warning', async (args, id) => {
    const request = await (await workspace(FILES)).read(args);
    expect([request.warnings.map((warning) => warning.id), request.findings]).toEqual([[id], []]);
  });
});
