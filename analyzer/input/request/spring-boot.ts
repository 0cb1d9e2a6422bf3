/** An executable JAR or WAR of Spring Boot, which holds its classes in a folder and its libraries whole. */
import type { Place, Placed } from '../../../model/place.ts';
import { readManifest } from '../archive/manifest.ts';
import { textIn } from '../archive/text.ts';
import { type Draft, noteFile, type Word } from './draft.ts';
import { type Found, within } from './files.ts';
import { parseArgsFile } from './syntax/args-file.ts';

/** The build plugin writes here the `--exclude-config` options that the metadata repository asks for. */
const ARGS_FILE = 'META-INF/native-image/argfile';
const LOADER = 'org/springframework/boot/loader/';
const LOADER_SERVICE = 'META-INF/services/java.nio.file.spi.FileSystemProvider';
const PROVIDED_LIB = 'WEB-INF/lib-provided/';

export interface BootArchive {
  readonly archive: Found;
  readonly startClass: Placed<string>;
  /** What the build plugins would pass: the root comes first, as the application's `META-INF` stays there. */
  readonly classPath: readonly Found[];
  readonly argsFile?: { readonly place: Place; readonly words: readonly Word[] };
  /** Whether the application went through Spring's ahead-of-time processing. */
  readonly processed: boolean;
}

const asFolder = (name: string): string => name.replace(/\/?$/, '/');

/** Undefined for any other JAR. */
export function readBootArchive({ archives, platform }: Draft, archive: Found): BootArchive | undefined {
  const container = archives.open(archive.location);
  const manifest = readManifest(container);
  const startClass = manifest.get('Start-Class');
  if (!startClass) return undefined;
  const names = container.names();
  const home = names.some((name) => name.startsWith('BOOT-INF/')) ? 'BOOT-INF/' : 'WEB-INF/';
  const classes = asFolder(manifest.get('Spring-Boot-Classes')?.value ?? `${home}classes`);
  const lib = asFolder(manifest.get('Spring-Boot-Lib')?.value ?? `${home}lib`);
  if (!names.some((name) => name.startsWith(classes))) return undefined;

  const index = textIn(container, manifest.get('Spring-Boot-Classpath-Index')?.value ?? `${home}classpath.idx`);
  const indexed = [...index.matchAll(/^- "(.+)"/gm)].map(([, name]) => (name.includes('/') ? name : lib + name));
  const stored = names.filter((name) => name.startsWith(lib) || name.startsWith(PROVIDED_LIB));
  const jars = [...new Set([...indexed, ...stored])].filter((name) => name.endsWith('.jar') && container.has(name));

  const loaderService = textIn(container, LOADER_SERVICE).includes('.boot.loader.') ? [LOADER_SERVICE] : [];
  const root = {
    ...archive,
    location: { ...archive.location, without: [home, classes, lib, LOADER, ...loaderService] },
  };
  const place = { file: container.path, entry: ARGS_FILE };
  return {
    archive,
    startClass,
    classPath: [root, ...[classes, ...jars].map((name) => within(archive, name, platform))],
    argsFile: container.has(ARGS_FILE)
      ? { place, words: parseArgsFile(textIn(container, ARGS_FILE), place) }
      : undefined,
    processed: names.some((name) => name.startsWith(classes) && name.endsWith('__ApplicationContextInitializer.class')),
  };
}

/** Applies the archive's own arguments, says how it differs from what the builder takes, and gives its class path. */
export function enterBootArchive(draft: Draft, boot: BootArchive, place: Place): readonly Found[] {
  const name = draft.platform.basename(boot.archive.path);
  if (boot.archive.kind === 'file') {
    const message = `${name} is a Spring Boot archive, which is read in place. native-image itself needs it unpacked.`;
    draft.warn({ id: 'spring-boot-archive', severity: 'note', message, place });
  }
  if (!boot.processed) {
    const message = `${name} holds no output of Spring's ahead-of-time processing, so its beans are not reachable.`;
    const fix = 'Build it with `mvn -Pnative package`, or with the Gradle plugin org.graalvm.buildtools.native.';
    draft.warn({ id: 'spring-boot-no-aot', severity: 'warning', message, place, fix });
  }
  if (boot.argsFile) {
    noteFile(draft, { format: 'arguments', place: boot.argsFile.place });
    draft.replay.push(...draft.apply(boot.argsFile.words));
  }
  return boot.classPath;
}
