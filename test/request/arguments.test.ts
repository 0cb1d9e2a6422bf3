// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are placeholders of native-image.properties.
import { describe, expect, test } from 'vitest';
import { parseArguments } from '../../analyzer/input/request/options/arguments.ts';
import { PUBLIC_OPTIONS, wordsTakenBy } from '../../analyzer/input/request/options/public-options.ts';
import { LIMITS } from '../../model/limits.ts';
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

describe('entry points', () => {
  test.each([
    ['-cp a.jar a.Main', undefined, 'a.Main', undefined],
    ['native-image a.Main tool -cp a.jar -H:Class=b.Other', undefined, 'b.Other', 'tool'],
    ['-H:Class=b.Other -o first a.Main tool', undefined, 'a.Main', 'tool'],
    ['a.Main tool -o last', undefined, 'a.Main', 'last'],
    ['a.Main -cp own.jar', undefined, 'a.Own', undefined],
    ['tool -jar a.jar', undefined, 'a.Listed', 'a'],
    ['-jar a.jar', undefined, 'a.Listed', 'a'],
    ['-o out -jar a.jar', undefined, 'a.Listed', 'out'],
    ['-jar a.jar tool', undefined, 'a.Listed', 'tool'],
    ['-p a.jar -m app', 'app', undefined, undefined],
    ['--module-path a.jar --module app/a.Main tool', 'app', 'a.Main', 'tool'],
    ['-p a.jar -H:Module=app -H:Class@user+api=a.Main', 'app', 'a.Main', undefined],
  ])('%s', async (args, module, main, name) => {
    const { read } = await workspace({
      'a.jar': manifest('Main-Class: a.Listed'),
      'own.jar': properties('Args = -H:Class=a.Own'),
    });
    const { mainModule, mainClass, imageName, sharedLibrary, warnings } = await read(args);
    expect([mainModule?.value, mainClass?.value, imageName?.value]).toEqual([module, main, name]);
    expect([sharedLibrary, warnings]).toEqual([false, []]);
  });

  test('a manifest opens and exports packages, for -jar alone', async () => {
    const { read } = await workspace({
      'a.jar': manifest('Main-Class: M', 'Add-Exports: java.base/sun.a', 'Add-Opens: java.base/b  java.sql/c'),
    });
    expect(withoutPlaces((await read('-jar a.jar')).accessGrants)).toEqual([
      { kind: 'exports', module: 'java.base', package: 'sun.a', target: 'ALL-UNNAMED' },
      { kind: 'opens', module: 'java.base', package: 'b', target: 'ALL-UNNAMED' },
      { kind: 'opens', module: 'java.sql', package: 'c', target: 'ALL-UNNAMED' },
    ]);
    expect((await read('-cp a.jar M')).accessGrants).toEqual([]);
  });
});

describe('paths', () => {
  test('a class path has its wildcards and manifests expanded, and each entry once', async () => {
    const { read, paths, warnings } = await workspace({
      'a.jar': manifest('Class-Path: deps/my%20lib.jar absent.jar conf/'),
      'deps/my lib.jar': manifest('Class-Path: ../a.jar'),
      'conf/x.txt': '',
      'lib/z.jar': JAR,
      'lib/Y.JAR': JAR,
      'lib/notes.txt': '',
      'lib/deeper/no.jar': JAR,
    });
    const request = await read('-cp a.jar: -cp lib/*:gone.jar -classpath lib/z.jar:lib/*.jar M');
    expect(paths(request.classPath)).toEqual(['a.jar', 'deps/my lib.jar', 'conf', '.', 'lib/Y.JAR', 'lib/z.jar']);
    expect(warnings(request)).toEqual([
      'missing-path at the command line: gone.jar is on the class path, but does not exist.',
      expect.stringContaining('lib/*.jar is on the class path, but does not exist. A wildcard is a whole name'),
    ]);
  });

  test('a module path has one entry for each module', async () => {
    const { read, paths, warnings } = await workspace({
      'mods/a.jar': JAR,
      'mods/b/module-info.class': '',
      'mods/docs/readme.txt': '',
      'one/module-info.class': '',
      'classes/A.class': '',
    });
    const request = await read('-p mods:one:classes -m a');
    expect(paths(request.modulePath)).toEqual(['mods/a.jar', 'mods/b', 'one']);
    expect(request.classPath).toEqual([]);
    expect(warnings(request)).toEqual([expect.stringContaining('classes is on the module path, but holds no module.')]);
  });

  test('the working directory is the class path only when no path is given', async () => {
    const { read, paths } = await workspace({ 'Main.class': '' });
    expect(paths((await read('Main')).classPath)).toEqual(['.']);
    expect(paths((await read('-cp gone Main')).classPath)).toEqual([]);
  });
});

describe('options', () => {
  test('both spellings give the same request', async () => {
    const { read } = await workspace();
    const plain = await read(
      '--shared --features=a.F --enable-https --initialize-at-build-time=a,b --initialize-at-run-time=a.C --add-reads m=n,o --add-opens=m/p=n -ea:a...',
    );
    const hosted = await read(
      '-H:+SharedLibrary -H:Features=a.F -H:EnableURLProtocols=https -H:ClassInitialization=a:build_time,b:build_time -H:ClassInitialization=a.C:run_time -H:AddReads=m=n,o -H:AddOpens=m/p=n -H:RuntimeAssertions=+a...',
    );
    expect(optionsOf(plain)).toEqual(optionsOf(hosted));
    expect(withoutPlaces([plain.sharedLibrary, plain.initialization, plain.accessGrants])).toEqual([
      true,
      [
        { name: 'a', time: 'build' },
        { name: 'b', time: 'build' },
        { name: 'a.C', time: 'run' },
      ],
      [
        { kind: 'reads', module: 'm', target: 'n' },
        { kind: 'reads', module: 'm', target: 'o' },
        { kind: 'opens', module: 'm', package: 'p', target: 'n' },
      ],
    ]);
  });

  test('every public option has a treatment, and takes the words that the command line is told', () => {
    for (const name of PUBLIC_OPTIONS.keys()) {
      const [{ treatment, words }] = parseArguments([name, 'a', 'b'].map((value) => ({ value, place: {} })));
      expect([name, treatment === 'unknown', words.length - 1]).toEqual([name, false, wordsTakenBy(name)]);
    }
  });

  test('only those that are unknown or not modelled warn', async () => {
    const { read, warnings } = await workspace();
    const request = await read(
      '-O2 -march=native -J-Xmx4g -R:MaxHeapSize=1g -H:+ReportExceptionStackTraces -H:+JNI -H:+JDWP --no-falback -H:IncludeResorces=x',
    );
    expect(warnings(request)).toEqual([
      expect.stringMatching(/^unknown-option .* Did you mean --no-fallback\?$/),
      expect.stringMatching(/^unknown-option .* Did you mean -H:IncludeResources=…/),
    ]);
    expect(request.gaps).toMatchObject([{ id: 'option-not-modelled', place: { argument: '-H:+JDWP' } }]);
  });

  test('a pasted command line is taken whole, and its typography is pointed out', async () => {
    const { read, warnings } = await workspace({
      pasted: 'native-image -g \\\n  Main \\\n  -o\u00a0app \u2013-static',
    });
    const request = await read('@pasted');
    expect(request.mainClass?.value).toBe('Main');
    expect(warnings(request)).toEqual([
      expect.stringMatching(/^odd-character at pasted:3:3: .* U\+00A0/),
      expect.stringMatching(/^odd-character at pasted:3:10: .* U\+2013/),
    ]);
  });

  test('modules, properties and variables', async () => {
    const { read, warnings } = await workspace();
    const args = '--add-modules a,b --add-modules=c --limit-modules d -Dx=1 -J-Dy=a=b -Dx=2 -Dz -EA -EB=given -EC';
    const request = await read(args, { env: { A: 'inherited', B: 'inherited', D: 'hidden' } });
    expect(request.addedModules.map(({ value }) => value)).toEqual(['a', 'b', 'c']);
    expect(request.limitedModules.map(({ value }) => value)).toEqual(['d']);
    expect(request.properties).toEqual({ x: '2', y: 'a=b', z: '' });
    expect(request.environment).toEqual({ A: 'inherited', B: 'given' });
    expect(warnings(request)).toEqual(['unset-variable at the command line: C is not set in the environment.']);
  });

  test.each([
    ['-H:SharedLibrary=yes', 'SharedLibrary is a switch'],
    ['-H:+IncludeResources', 'IncludeResources needs a value'],
    ['--class-path=', '--class-path= needs a value'],
    ['--features a.F', '--features needs a value'],
    ['-E', '-E needs a value'],
    ['--add-opens', '--add-opens needs a value'],
    ['--exclude-config a', 'needs two values'],
    ['--exclude-config ( a', 'The pattern ( '],
    ['-m /a.Main', 'Expected MODULE or MODULE/CLASS'],
    ['-H:ClassInitialization=a:never', 'Expected build_time or run_time'],
  ])('%s is refused', async (args, message) => {
    expect(await (await workspace()).faults(args)).toEqual([expect.stringContaining(message)]);
  });

  test('all faults come in one run', async () => {
    const { faults } = await workspace({ 'cut.jar': 'PK', 'build.args': '--add-opens java.base\n-H:Class' });
    expect(await faults('@gone.args @build.args -cp cut.jar -jar gone.jar name extra.jar -p')).toEqual([
      'missing-file at the command line: There is no args file gone.args.',
      'missing-value at build.args:2:1: Class needs a value: write -H:Class=VALUE.',
      expect.stringMatching(/^corrupt-archive at cut\.jar/),
      'missing-file at the command line: There is no JAR gone.jar.',
      'missing-value at the command line: -p needs a value.',
      expect.stringMatching(/^extra-argument .* extra\.jar is neither .* Quote a wildcard/),
      'invalid-value at build.args:1:1: Expected MODULE/PACKAGE=TARGET for --add-opens, but found java.base.',
    ]);
  });
});

describe('order', () => {
  test('the environment comes first, and a JAR speaks where it joins the path', async () => {
    const { read, at } = await workspace({
      'defaults.properties': 'NativeImageArgs = -Dn=file',
      'a.jar': properties(
        'ImageName = my tool\nJavaArgs = -Xss1m -Dj=java\nArgs = -Dn=jar \\\n  -Dhere=${.} -Dv=${key}',
      ),
    });
    const env = { NATIVE_IMAGE_CONFIG_FILE: 'defaults.properties', NATIVE_IMAGE_OPTIONS: '-Dn=variable' };
    const request = await read('-Dn=before -Vg/a=key:value -cp a.jar', { env });
    expect(request.properties).toEqual({ n: 'jar', j: 'java', here: CONFIG, v: 'value' });
    expect(request.imageName?.value).toBe('my tool');
    const winner = `a.jar!/${CONFIG}/native-image.properties:3:8`;
    const settings = request.settings.filter(({ argument }) => argument.startsWith('-Dn'));
    expect(settings.map(({ place, overriddenBy }) => [at(place), at(overriddenBy)])).toEqual([
      ['defaults.properties:1:19', winner],
      ['$NATIVE_IMAGE_OPTIONS', winner],
      ['the command line', winner],
      [winner, ''],
    ]);
    expect((await read('-cp a.jar -Dn=after')).properties.n).toBe('after');
  });

  test('--exclude-config holds wherever it stands, and is logged', async () => {
    const jar = (name: string) => ({
      ...properties(`Args=-D${name}`),
      [`${CONFIG}/${name}/reachability-metadata.json`]: reflecting(name),
    });
    const { read, cwd } = await workspace({ 'a+1.jar': jar('A'), 'b.jar': jar('B') });
    const lines: string[] = [];
    const args =
      '-cp a+1.jar:b.jar --exclude-config \\Qa+1.jar\\E ^/META-INF/native-image/ --exclude-config b\\.jar properties$';
    const request = await read(args, { log: (line) => lines.push(line.replace(`${cwd}/`, '').replace(CONFIG, '…')) });
    expect([request.properties, reflectedBy(request)]).toEqual([{}, ['B']]);
    expect(lines).toEqual([
      'Exclude a+1.jar!/…/A/reachability-metadata.json',
      'Exclude a+1.jar!/…/native-image.properties',
      'Exclude b.jar!/…/native-image.properties',
      'Apply b.jar!/…/B/reachability-metadata.json',
    ]);
  });

  test('JARs may not put one another on the path without end', async () => {
    const chain = Array.from({ length: 20 }, (_, i) => [`${i}.jar`, properties(`Args = -cp ${i + 1}.jar`)]);
    const { faults } = await workspace(Object.fromEntries(chain));
    expect(await faults('-cp 0.jar')).toEqual([expect.stringMatching(/^limit-exceeded at 16\.jar/)]);
  });

  test('a macro is a folder on the configurations path', async () => {
    const { read, paths } = await workspace({
      'conf/macros/web/native-image.properties': 'Requires = tool:base\nImageClass = web.Main\nArgs = -Dmode=${*}',
      'conf/macros/web/web.jar': JAR,
      'conf/tools/base/native-image.properties': 'Requires = macro:web\nImageClasspath = ${.}/classes',
      'conf/tools/base/classes/A.class': '',
    });
    const request = await read('--macro:web=fast --language:js --configurations-path conf');
    expect(paths(request.classPath)).toEqual(['conf/tools/base/classes', 'conf/macros/web/web.jar']);
    expect([request.mainClass?.value, request.properties]).toEqual(['web.Main', { mode: 'fast' }]);
    expect(request.gaps).toMatchObject([{ id: 'option-not-modelled', place: { argument: '--language:js' } }]);
  });
});

describe('args files', () => {
  test('nest, with paths relative to the working directory', async () => {
    const { read, at } = await workspace({
      'in/a.args': '-cp\n@in/b.args\n-o @@name',
      'in/b.args': 'a.jar\nMain',
      'a.jar': JAR,
    });
    const request = await read('@in/a.args');
    expect([at(request.mainClass?.place), request.imageName?.value]).toEqual(['in/b.args:2:1', '@name']);
    expect((await read('--disable-@files -o @in/a.args')).imageName?.value).toBe('@in/a.args');
  });

  test('may not include themselves, nest without end or multiply without end', async () => {
    const chain = (name: string, length: number, copies: number) =>
      Object.fromEntries(Array.from({ length }, (_, i) => [name + i, `@${name}${i + 1} `.repeat(copies)]));
    const { faults } = await workspace({
      self: '@self',
      ...chain('deep', LIMITS.argumentNesting + 1, 1),
      ...chain('wide', 2, 100),
      wide2: '-g '.repeat(1000),
    });
    expect(await faults('@self')).toEqual(['args-file-cycle at self:1:1: self includes itself.']);
    expect(await faults('@deep0')).toEqual([expect.stringMatching(/^limit-exceeded at deep15:1:1/)]);
    expect(await faults('@wide0')).toEqual([
      expect.stringMatching(/^limit-exceeded at wide2:1:\d+: There are more than 100000 arguments/),
    ]);
  });
});
