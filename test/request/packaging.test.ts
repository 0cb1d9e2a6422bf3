import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { createBundle } from '../../analyzer/input/request/bundle/create-bundle.ts';
import type { BuildRequest } from '../../model/request.ts';
import { runCli } from '../cli/run-cli.ts';
import { CONFIG, manifest, properties, reflectedBy, reflecting, withoutPlaces, workspace } from './support.ts';

const JAR = { 'A.class': '' };
const metadata = (name: string) => ({ [`${CONFIG}/${name}/reachability-metadata.json`]: reflecting(name) });

const FAT_JAR = {
  ...manifest('Main-Class: org.springframework.boot.loader.launch.JarLauncher', 'Start-Class: shop.Shop'),
  ...metadata('Root'),
  'META-INF/native-image/argfile': '--exclude-config\n\\Qa.jar\\E\n^/META-INF/native-image/',
  'META-INF/services/java.nio.file.spi.FileSystemProvider': 'org.springframework.boot.loader.nio.file.Provider',
  'org/springframework/boot/loader/launch/JarLauncher.class': '',
  'BOOT-INF/classes/shop/Shop__ApplicationContextInitializer.class': '',
  'BOOT-INF/classpath.idx': '- "BOOT-INF/lib/b.jar"\n- "BOOT-INF/lib/a.jar"\n',
  'BOOT-INF/lib/a.jar': metadata('Excluded'),
  'BOOT-INF/lib/b.jar': metadata('Nested'),
};

/** The names of the files in each entry of both paths. */
function contentsOf({ classPath, modulePath }: BuildRequest) {
  const archives = createArchives();
  const filesOf = (entry: BuildRequest['classPath'][number]) =>
    archives
      .open(entry)
      .names()
      .filter((name) => !name.endsWith('/'))
      .sort();
  const contents = { classPath: classPath.map(filesOf), modulePath: modulePath.map(filesOf) };
  archives.close();
  return contents;
}

describe('Spring Boot', () => {
  test('a fat JAR is read in place, in the order of its index and without its launcher', async () => {
    const { read, paths } = await workspace({ 'shop.jar': FAT_JAR });
    const request = await read('-jar shop.jar');
    expect(request.mainClass?.value).toBe('shop.Shop');
    expect(paths(request.classPath)).toEqual([
      'shop.jar',
      'shop.jar!/BOOT-INF/classes/',
      'shop.jar!/BOOT-INF/lib/b.jar',
      'shop.jar!/BOOT-INF/lib/a.jar',
    ]);
    expect(contentsOf(request).classPath[0]).toEqual([
      'META-INF/MANIFEST.MF',
      'META-INF/native-image/argfile',
      `${CONFIG}/Root/reachability-metadata.json`,
    ]);
    expect(reflectedBy(request)).toEqual(['Root', 'Nested']);
    expect(request.warnings.map(({ id, severity }) => `${severity} ${id}`)).toEqual(['note spring-boot-archive']);
  });

  test('a WAR has its provided libraries too, and the lack of AOT output is said', async () => {
    const { read, paths } = await workspace({
      'shop.war': {
        ...manifest('Start-Class: shop.Shop'),
        'WEB-INF/classes/A.class': '',
        'WEB-INF/lib/a.jar': JAR,
        'WEB-INF/lib-provided/b.jar': JAR,
      },
    });
    const request = await read('-jar shop.war');
    expect(paths(request.classPath).slice(1)).toEqual([
      'shop.war!/WEB-INF/classes/',
      'shop.war!/WEB-INF/lib/a.jar',
      'shop.war!/WEB-INF/lib-provided/b.jar',
    ]);
    expect(request.warnings.map(({ id }) => id)).toEqual(['spring-boot-archive', 'spring-boot-no-aot']);
  });
});

describe('bundles', () => {
  const essence = (request: BuildRequest) => {
    const { mainClass, mainModule, imageName, properties, environment, initialization } = request;
    const reflected = reflectedBy(request).sort();
    return withoutPlaces({
      mainClass,
      mainModule,
      imageName,
      properties,
      environment,
      initialization,
      reflected,
      ...contentsOf(request),
    });
  };

  test.each([
    ['@build.args -ESECRET Main tool', {}],
    ['-jar shop.jar tool', {}],
    ['-jar listing.jar', {}],
    ['-p mods -m m/m.Main -H:ConfigurationFileDirectories=conf', {}],
    ['-cp lib-1.jar Main', { metadataRepository: 'repository.zip' }],
  ])('a bundle of %s gives the same build with no input left', async (args, options) => {
    const source = await workspace({
      'build.args': '-cp classes:lib/*:other/a.jar -H:ReflectionConfigurationFiles=conf/reflect-config.json',
      [`classes/${CONFIG}/native-image.properties`]: 'Args = --initialize-at-build-time=a',
      'lib/a.jar': metadata('Lib'),
      'other/a.jar': { ...metadata('Namesake'), 'B.class': '' },
      'listing.jar': manifest('Main-Class: a.Main', 'Class-Path: lib/a.jar'),
      'shop.jar': FAT_JAR,
      'mods/m.jar': JAR,
      'mods/n/module-info.class': '',
      'conf/reflect-config.json': '[{"name": "Aside"}]',
      'lib-1.jar': { ...metadata('Overridden'), 'g/A.class': '' },
      'repository.zip': {
        'g/lib/index.json': '[{"metadata-version": "1", "latest": true, "override": true}]',
        'g/lib/1/reachability-metadata.json': reflecting('Curated'),
      },
    });
    const made = { cwd: source.cwd, env: { SECRET: 'then', NATIVE_IMAGE_OPTIONS: '-Dmade=then' }, ...options };
    const expected = essence(await source.read(args, made));
    const { bytes } = await createBundle(args.split(' '), made);
    expect((await createBundle(args.split(' '), made)).bytes.equals(bytes)).toBe(true);
    fs.rmSync(source.cwd, { recursive: true });

    const { read, cwd } = await workspace({ 'a.nib': bytes });
    const archives = createArchives();
    expect(
      archives
        .open({ path: `${cwd}/a.nib` })
        .names()
        .filter((name) => name.endsWith('/')),
    ).toEqual([]);
    archives.close();
    const applied = await read('--bundle-apply=a.nib', { env: { SECRET: 'now', NATIVE_IMAGE_OPTIONS: '-Dmade=now' } });
    expect([essence(applied), applied.warnings]).toEqual([expected, []]);
  });

  const stage = (files: Record<string, unknown>, major = 0) => ({
    'META-INF/nibundle.properties': `BundleFileVersionMajor=${major}\nBundleFileVersionMinor=9`,
    ...Object.fromEntries(
      Object.entries(files).map(([name, value]) => [`input/stage/${name}.json`, JSON.stringify(value)]),
    ),
  });
  const pairs = (map: Record<string, string>) => Object.entries(map).map(([src, dst]) => ({ src, dst }));

  test("one in the launcher's layout, made on Windows, takes further arguments", async () => {
    const { read, paths, warnings } = await workspace({
      'extra.jar': JAR,
      'a.nib': {
        ...stage({
          build: ['-cp', 'classes;lib\\*;gone', '-Dk=bundle', 'Main'],
          path_canonicalizations: pairs({ classes: 'C:\\p\\classes', 'lib\\a.jar': 'C:\\p\\lib\\a.jar' }),
          path_substitutions: pairs({
            'C:\\p\\classes': 'input\\classes\\cp\\classes',
            'C:\\p\\lib\\a.jar': 'input\\classes\\cp\\a.jar',
          }),
        }),
        'input/classes/cp/classes/Main.class': '',
        'input/classes/cp/a.jar': properties('Args = -Dfrom=jar'),
      },
    });
    const request = await read('--bundle-apply=a.nib,dry-run -cp extra.jar -Dk=extra');
    expect(paths(request.classPath)).toEqual([
      'a.nib!/input/classes/cp/classes/',
      'a.nib!/input/classes/cp/a.jar',
      'extra.jar',
    ]);
    expect(request.properties).toEqual({ k: 'extra', from: 'jar' });
    expect(warnings(request)).toEqual([
      expect.stringMatching(/^missing-path at a\.nib!\/input\/stage\/build\.json:1:2: gone/),
    ]);
  });

  test('layout 1.0 has portable paths', async () => {
    const windows = (text: string) => ({ style: 'Windows', text });
    const { read, paths } = await workspace({
      'a.nib': {
        ...stage({
          build: ['-cp', 'lib\\a.jar', 'Main'],
          path_canonicalizations: [{ src: windows('win-rel/lib/a.jar'), dst: windows('/win/c/p/lib/a.jar') }],
          path_substitutions: [
            { src: windows('/win/c/p/lib/a.jar'), dst: { style: 'BundleRelative', text: 'input/classes/cp/a.jar' } },
          ],
        }),
        'META-INF/nibundle.properties': 'BundleFileVersionMajor=1\nBundleFileVersionMinor=0',
        'input/classes/cp/a.jar': JAR,
      },
    });
    const request = await read('--bundle-apply=a.nib');
    expect([paths(request.classPath), request.warnings]).toEqual([['a.nib!/input/classes/cp/a.jar'], []]);
  });

  test('other files and newer layouts are refused', async () => {
    const { faults } = await workspace({
      'a.jar': JAR,
      'new.nib': stage({ build: [] }, 2),
      'bad.nib': stage({ build: [1] }),
    });
    expect(await faults('--bundle-apply=a.jar')).toEqual([expect.stringMatching(/^not-a-bundle at a\.jar/)]);
    expect(await faults('--bundle-apply=new.nib')).toEqual([expect.stringMatching(/^newer-bundle .* layout 2\.9/)]);
    expect(await faults('--bundle-apply=bad.nib')).toEqual([
      expect.stringContaining('build.json:1:2: Expected a string'),
    ]);
  });

  test('an entry that would leave its folder is not passed on', async () => {
    const { cwd } = await workspace({ 'shop.jar': { ...FAT_JAR, 'UP/x.txt': '' } });
    const jar = `${cwd}/shop.jar`;
    fs.writeFileSync(jar, fs.readFileSync(jar, 'latin1').replaceAll('UP/x.txt', '../x.txt'), 'latin1');
    await expect(createBundle(['-jar', jar], { env: {} })).rejects.toThrow('would be outside its folder');
  });

  test('the command creates, derives and shows, and a failure leaves the old bundle whole', async () => {
    const { cwd } = await workspace({ 'a.jar': manifest('Main-Class: a.Main'), 'b.jar': JAR });
    const bundle = (args: string) => runCli(['bundle', ...args.split(' ')], { cwd });
    expect((await bundle('create a.nib -jar a.jar -EKEY=secret')).stdout).toMatch(/^Wrote a\.nib: 1 input, /);
    expect((await bundle('derive a.nib a.nib -cp b.jar -g')).status).toBe(0);
    expect((await bundle('create a.nib -jar gone.jar')).status).toBe(2);
    expect((await bundle('create -cp b.jar a.jar')).stderr).toContain('ends in .nib');

    const shown = JSON.parse((await bundle('show a.nib --format json')).stdout.replaceAll(`${cwd}/`, ''));
    expect(shown).toMatchObject({
      arguments: ['-H:Class=a.Main', '-H:Name=a', '-cp', 'a.jar', '-cp', 'b.jar', '-g'],
      environment: ['KEY'],
      inputs: [{ entry: 'input/classes/cp/a.jar' }, { entry: 'input/classes/cp/b.jar' }],
    });
    const { stdout } = await bundle('show a.nib');
    expect([stdout.includes('input/classes/cp/b.jar'), stdout.includes('secret')]).toEqual([true, false]);
    expect(fs.readdirSync(cwd).sort()).toEqual(['a.jar', 'a.nib', 'b.jar']);
  });
});
