/** The layout of an executable JAR or WAR of Spring Boot, which holds its classes in a folder and its libraries whole. */
import type { Placed } from '../../model/place.ts';
import { readManifest } from '../archive/manifest.ts';
import { decodeText } from '../archive/text.ts';
import type { Draft, Word } from './draft.ts';
import { type Found, within } from './files.ts';
import { parseArgsFile } from './syntax/args-file.ts';

/** The build plugin writes here the `--exclude-config` options that the metadata repository asks for. */
const ARGS_FILE = 'META-INF/native-image/argfile';

export interface BootArchive {
  readonly startClass: Placed<string>;
  /** The root comes first, as `META-INF` stays there. */
  readonly classPath: readonly Found[];
  readonly arguments: readonly Word[];
  /** Whether the application went through Spring's ahead-of-time processing. */
  readonly processed: boolean;
}

const asFolder = (name: string): string => name.replace(/\/?$/, '/');

/** Undefined for any other JAR, and for the thin JAR of a Spring Boot application. */
export function readBootArchive({ archives, platform }: Draft, archive: Found): BootArchive | undefined {
  const container = archives.open(archive.location);
  const manifest = readManifest(container);
  const startClass = manifest.get('Start-Class');
  if (!startClass) return undefined;
  const names = container.names();
  const home = names.some((name) => name.startsWith('BOOT-INF/')) ? 'BOOT-INF' : 'WEB-INF';
  const classes = asFolder(manifest.get('Spring-Boot-Classes')?.value ?? `${home}/classes`);
  const lib = asFolder(manifest.get('Spring-Boot-Lib')?.value ?? `${home}/lib`);
  if (!names.some((name) => name.startsWith(classes))) return undefined;

  const textOf = (name: string): string => decodeText(container.read(name) ?? Buffer.alloc(0));
  const index = textOf(manifest.get('Spring-Boot-Classpath-Index')?.value ?? `${home}/classpath.idx`);
  const indexed = [...index.matchAll(/^- "(.+)"/gm)].map(([, name]) => (name.includes('/') ? name : lib + name));
  const stored = names.filter((name) => name.startsWith(lib) || name.startsWith('WEB-INF/lib-provided/'));
  const jars = [...new Set([...indexed, ...stored])].filter((name) => name.endsWith('.jar') && container.has(name));
  return {
    startClass,
    classPath: [archive, ...[classes, ...jars].map((name) => within(archive, name, platform))],
    arguments: parseArgsFile(textOf(ARGS_FILE), { file: container.path, entry: ARGS_FILE }),
    processed: names.some((name) => name.startsWith(classes) && name.endsWith('__ApplicationContextInitializer.class')),
  };
}
