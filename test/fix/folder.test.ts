import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseProperties } from '../../analyzer/input/request/syntax/properties.ts';
import { addOptions } from '../../analyzer/store/metadata-folder.ts';
import { metadataFolderOf } from '../../analyzer/store/project-folder.ts';
import { temporaryFolder } from '../support/temporary.ts';

describe('native-image.properties', () => {
  const OPTION = '-H:+AddAllCharsets';
  const extended = async (text: string, ...options: string[]) => {
    const folder = temporaryFolder({ 'native-image.properties': Buffer.from(text, 'latin1') });
    const { content, added } = await addOptions(folder, options);
    return { added, text: Buffer.from(content).toString('latin1') };
  };

  test.for([
    ['', []],
    ['# Args = -Dcomment\nImageName = caf\xe9', []],
    ['Args = -Da \\\r\n  -Db\r\nImageName = app\r\n', ['-Da', '-Db']],
    ['Args = -Dold\nArgs: -Dnew', ['-Dnew']],
    ['Args = -Da \\', ['-Da']],
    ['ImageName = app\\\n', []],
    ['Args=\n', []],
  ] as const)('%j keeps every other key, and its own arguments', async ([text, held]) => {
    const [before, after] = [text, (await extended(text, OPTION)).text].map((each) => parseProperties(each, {}));
    expect(
      after
        .get('Args')
        ?.words()
        .map(({ value }) => value),
    ).toEqual([...held, OPTION]);
    expect(after.get('ImageName')?.value).toBe(before.get('ImageName')?.value);
  });

  test('keeps comments and line endings, unlocks what is experimental, and adds nothing twice', async () => {
    expect(await extended(`# ours\r\nArgs = ${OPTION}\r\n`, OPTION, '-H:+AllowJRTFileSystem')).toEqual({
      added: ['-H:+AllowJRTFileSystem'],
      text: [
        '# ours',
        `Args = ${OPTION} \\`,
        '       -H:+UnlockExperimentalVMOptions \\',
        '       -H:+AllowJRTFileSystem \\',
        '       -H:-UnlockExperimentalVMOptions',
        '',
      ].join('\r\n'),
    });
  });

  test('in UTF-16 is refused', async () => {
    await expect(extended('A\0r\0g\0s\0', OPTION)).rejects.toThrow('UTF-16');
  });
});

describe('the default folder', () => {
  const parent = '<parent><groupId>org.parent</groupId><artifactId>base</artifactId></parent>';
  const dependencies =
    '<dependencies><dependency><groupId>x</groupId><artifactId>y</artifactId></dependency></dependencies>';

  test.for([
    [
      'com.shop/till',
      {
        'app/pom.xml': `<project>${parent}${dependencies}<groupId>com.shop</groupId><artifactId>till</artifactId></project>`,
      },
    ],
    [
      'org.parent/till',
      {
        'app/pom.xml': `<project>${parent}<!-- <groupId>no</groupId> --><artifactId>till</artifactId>${dependencies}</project>`,
      },
    ],
    ['till/till', { 'app/pom.xml': '<project><groupId>../..</groupId><artifactId>till</artifactId></project>' }],
    [
      'com.shop/till',
      { 'app/build.gradle.kts': 'group = "com.shop"', 'app/settings.gradle.kts': 'rootProject.name = "till"' },
    ],
    ['com.shop/app', { 'app/build.gradle': '', 'build.gradle': "allprojects {\n  group 'com.shop'\n}" }],
  ] as const)('is %s', async ([coordinates, files]) => {
    const project = path.join(temporaryFolder(files), 'app');
    expect(await metadataFolderOf(project)).toBe(
      path.join(project, 'src/main/resources/META-INF/native-image', coordinates),
    );
  });

  test('is not guessed outside a project', async () => {
    await expect(metadataFolderOf(temporaryFolder())).rejects.toMatchObject({
      faults: [{ fix: expect.stringContaining('--out') }],
    });
  });
});
