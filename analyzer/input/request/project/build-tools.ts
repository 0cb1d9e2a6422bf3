/** Where Maven and Gradle leave their output, and the little that preimage reads of their build files. */

export interface Dependencies {
  /** Names that other subprojects of the build may have. Maven does not tell these from libraries. */
  readonly names: readonly string[];
  /** Whether there are any that are sure to be libraries. */
  readonly hasLibraries: boolean;
}

/** The paths are relative to a project's folder. */
export interface BuildTool {
  readonly buildFiles: readonly string[];
  readonly outputFolder: string;
  /** Where the plugins leave args files, the best first. */
  readonly argsFolders: readonly string[];
  readonly jarFolder: string;
  /** What goes into the JAR. The first has the classes from Java sources. */
  readonly classFolders: readonly string[];
  /** Where the dependencies may have been copied to. */
  libraryFolders(list: (folder: string) => string[]): string[];
  /** The name by which other subprojects depend on this one. */
  nameOf(buildFile: string, folderName: string): string;
  /** Whether a project makes the one in that folder below it a part of its build. */
  includes(buildFile: string, has: (name: string) => boolean, folder: string): boolean;
  dependenciesOf(buildFile: string): Dependencies;
  mainClassOf(buildFile: string): string | undefined;
  /** Leaves what `--project` needs, with no GraalVM. */
  packageCommand(buildFile: string): string;
  /** The usual command that calls `native-image`. */
  nativeCommand(buildFile: string): string;
}

const QUARKUS_NATIVE = '-Dquarkus.native.enabled=true';
const QUARKUS_SOURCES = `${QUARKUS_NATIVE} -Dquarkus.native.sources-only=true`;
const QUARKUS_ASSEMBLE = 'gradle assemble -Dquarkus.package.jar.enabled=false';

const without = (pom: string, elements: string): string =>
  pom.replace(new RegExp(`<!--.*?-->|<(${elements})>.*?</\\1>`, 'gs'), '');
const artifactIn = (xml: string): string | undefined => /<artifactId>\s*(.*?)\s*</.exec(xml)?.[1];

const MAVEN: BuildTool = {
  buildFiles: ['pom.xml'],
  outputFolder: 'target',
  argsFolders: ['target', 'target/tmp'],
  jarFolder: 'target',
  classFolders: ['target/classes'],
  libraryFolders: () => ['target/lib', 'target/libs', 'target/dependency'],
  nameOf: (pom, folderName) => artifactIn(without(pom, 'parent|dependencies|build|profiles')) ?? folderName,
  includes: (pom, _, folder) =>
    [...pom.matchAll(/<(?:module|subproject)>\s*(?:\.\/)?(.*?)(?:\/|\/pom\.xml)?\s*</g)].some(
      ([, name]) => name === folder,
    ),
  dependenciesOf(pom) {
    const declared = without(pom, 'dependencyManagement|plugins|exclusions').match(/<dependency>.*?<\/dependency>/gs);
    const atRunTime = (declared ?? []).filter((dependency) => !/<scope>\s*(?:test|provided)\s*</.test(dependency));
    return { names: atRunTime.map((dependency) => artifactIn(dependency) ?? ''), hasLibraries: false };
  },
  mainClassOf: (pom) =>
    /<(?:[\w.]+\.)?(?:main[.-]?class|start-class)>\s*(?:[\w.]+\/)?([\p{L}\p{N}_$.]+)\s*</iu.exec(
      without(pom, 'reporting'),
    )?.[1],
  packageCommand(pom) {
    if (pom.includes('quarkus')) return `mvn -DskipTests package ${QUARKUS_SOURCES}`;
    if (pom.includes('spring-boot')) return 'mvn -Pnative -DskipTests package';
    return 'mvn -DskipTests package dependency:copy-dependencies -DincludeScope=runtime';
  },
  nativeCommand(pom) {
    if (pom.includes('quarkus')) return `mvn -DskipTests package ${QUARKUS_NATIVE}`;
    return `mvn -Pnative -DskipTests ${pom.includes('spring-boot') ? 'native:compile' : 'package'}`;
  },
};

/** Gradle's accessor for the project `shop-core` is `projects.shopCore`. */
const gradleName = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();

const GRADLE_SETTINGS = ['settings.gradle.kts', 'settings.gradle'];

const GRADLE: BuildTool = {
  buildFiles: ['build.gradle.kts', 'build.gradle', ...GRADLE_SETTINGS],
  outputFolder: 'build',
  argsFolders: ['build', 'build/native/nativeCompile', 'build/tmp/nativeCompile', 'build/tmp'],
  jarFolder: 'build/libs',
  classFolders: ['build/classes/java/main', 'build/classes/kotlin/main', 'build/resources/main'],
  libraryFolders: (list) => list('build/install').map((name) => `build/install/${name}/lib`),
  nameOf: (_, folderName) => gradleName(folderName),
  includes: (_, has, folder) => GRADLE_SETTINGS.some(has) && !GRADLE_SETTINGS.some((name) => has(`${folder}/${name}`)),
  dependenciesOf(script) {
    const declared = script.match(/(?<=^\s*|[{;]\s*)(?:implementation|api|runtimeOnly)\b[^\n;]*/gm) ?? [];
    const names = declared.flatMap(
      (line) => /\bproject\s*\(.*?([\w.-]+)["']|\bprojects\.(?:\w+\.)*(\w+)/.exec(line)?.slice(1).find(Boolean) ?? [],
    );
    return { names: names.map(gradleName), hasLibraries: names.length < declared.length || /\bkotlin\b/.test(script) };
  },
  mainClassOf: (script) =>
    /^(?:(?!\/\/).)*?\bmainClass(?:Name)?\s*(?:=|\.set\s*\()\s*["']([\p{L}\p{N}_.]+)["']/mu.exec(script)?.[1],
  packageCommand(script) {
    if (script.includes('quarkus')) return `${QUARKUS_ASSEMBLE} ${QUARKUS_SOURCES}`;
    return script.includes('springframework.boot') ? 'gradle bootJar' : 'gradle installDist';
  },
  nativeCommand: (script) =>
    script.includes('quarkus') ? `${QUARKUS_ASSEMBLE} ${QUARKUS_NATIVE}` : 'gradle nativeCompile',
};

export const BUILD_TOOLS: readonly BuildTool[] = [MAVEN, GRADLE];
