/** Where a Maven or Gradle project keeps its own metadata. The build files are read, and not run. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../model/diagnostic.ts';
import { decodeText } from '../input/archive/text.ts';
import { readUserFile } from './files.ts';

interface Coordinates {
  readonly group?: string;
  readonly artifact?: string;
}

const GRADLE_SETTINGS = ['settings.gradle.kts', 'settings.gradle'];
const GRADLE_SCRIPTS = ['build.gradle.kts', 'build.gradle'];
/** The parts of a POM that name other artifacts. */
const FOREIGN_PARTS =
  /<(dependencies|dependencyManagement|build|profiles|reporting|distributionManagement)>.*?<\/\1>/gs;
const PARENT = /<parent>.*?<\/parent>/s;
const FOLDER_NAME = /^\w[\w.-]*$/;

/** `src/main/resources/META-INF/native-image/GROUP/ARTIFACT`. A name that a script computes is not known. */
export async function metadataFolderOf(project: string): Promise<string> {
  const coordinates = (await mavenCoordinates(project)) ?? (await gradleCoordinates(project));
  if (!coordinates) {
    throw new InputError({
      id: 'usage',
      message: `There is no pom.xml and no build.gradle in ${project}, so the folder for the metadata is not known.`,
      fix: 'Name it with --out DIR, such as a folder under META-INF/native-image among your resources.',
    });
  }
  const [group, artifact] = [coordinates.group, coordinates.artifact].map((name = '') => FOLDER_NAME.exec(name)?.[0]);
  const name = artifact ?? basename(project);
  return join(project, 'src/main/resources/META-INF/native-image', group ?? name, name);
}

async function textOf(folder: string, names: readonly string[]): Promise<string | undefined> {
  const files = names.map((name) => join(folder, name)).filter(existsSync);
  const contents = await Promise.all(files.map((file) => readUserFile(file, 'the build file')));
  return files.length > 0 ? contents.map((bytes) => decodeText(bytes)).join('\n') : undefined;
}

async function mavenCoordinates(project: string): Promise<Coordinates | undefined> {
  const pom = (await textOf(project, ['pom.xml']))?.replace(/<!--.*?-->/gs, '').replace(FOREIGN_PARTS, '');
  if (pom === undefined) return undefined;
  const element = (name: string, text = ''): string | undefined => RegExp(`<${name}>\\s*([^<\\s]+)`).exec(text)?.[1];
  const own = pom.replace(PARENT, '');
  const group = element('groupId', own) ?? element('groupId', PARENT.exec(pom)?.[0]);
  return { group, artifact: element('artifactId', own) };
}

async function gradleCoordinates(project: string): Promise<Coordinates | undefined> {
  if (![...GRADLE_SCRIPTS, ...GRADLE_SETTINGS].some((name) => existsSync(join(project, name)))) return undefined;
  const groupIn = async (folder: string): Promise<string | undefined> => {
    const text = (await textOf(folder, [...GRADLE_SCRIPTS, 'gradle.properties'])) ?? '';
    return /^[ \t]*group[ \t]*[= ][ \t]*["']?(\w+(?:[.-]\w+)+|\w+(?=["']|$))/m.exec(text)?.[1];
  };
  const settings = await textOf(project, GRADLE_SETTINGS);
  // A project without settings is a subproject: it is named after its folder, and may take its parent's group.
  const group = (await groupIn(project)) ?? (settings === undefined ? await groupIn(dirname(project)) : undefined);
  return { group, artifact: /^\s*rootProject\.name\s*=\s*["']([^"']+)/m.exec(settings ?? '')?.[1] };
}
