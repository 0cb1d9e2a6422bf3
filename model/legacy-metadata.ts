/** Says in `reflect-config.json` and its kin what a `reachability-metadata.json` says. */
import type { ReachabilityMetadata, ReflectionItem } from './finding.ts';
import type { TypeFlag } from './metadata.ts';
import { inModule } from './resource.ts';

export const LEGACY_FILES = {
  reflection: 'reflect-config.json',
  jni: 'jni-config.json',
  proxy: 'proxy-config.json',
  serialization: 'serialization-config.json',
  resources: 'resource-config.json',
} as const;
export type LegacyFormat = keyof typeof LEGACY_FILES;

export interface LegacyFile {
  readonly format: LegacyFormat;
  readonly name: string;
  /** Lists of entries, in objects or on their own. */
  readonly content: object;
}

/** What `type` lets a program look up, and `name` does not. These files cannot list a field without giving access to it. */
const QUERIES: Partial<Record<TypeFlag, true>> = {
  queryAllDeclaredConstructors: true,
  queryAllPublicConstructors: true,
  queryAllDeclaredMethods: true,
  queryAllPublicMethods: true,
  allDeclaredFields: true,
  allPublicFields: true,
  allDeclaredClasses: true,
  allPublicClasses: true,
  allRecordComponents: true,
  allPermittedSubclasses: true,
};

/** Only the files that have an entry. */
export function legacyFilesOf({ reflection = [], resources = [] }: ReachabilityMetadata): LegacyFile[] {
  const serializable = reflection.filter((item) => item.serializable);
  const contents: Record<LegacyFormat, object> = {
    reflection: classesOf(reflection).map(({ name, ...members }) => ({ name, ...QUERIES, ...members })),
    jni: classesOf(reflection.filter((item) => item.jniAccessible)),
    proxy: proxiesOf(reflection),
    serialization: {
      types: classesOf(serializable).map(({ name }) => ({ name })),
      lambdaCapturingTypes: serializable.flatMap(({ type }) =>
        typeof type === 'object' && 'lambda' in type ? { name: type.lambda.declaringClass } : [],
      ),
      proxies: proxiesOf(serializable),
    },
    resources: {
      resources: {
        includes: resources.flatMap((item) =>
          'glob' in item ? { pattern: inModule(item.module, regexOf(item.glob)) } : [],
        ),
      },
      bundles: resources.flatMap((item) => ('bundle' in item ? { name: item.bundle } : [])),
    },
  };
  return (Object.keys(LEGACY_FILES) as LegacyFormat[])
    .map((format) => ({ format, name: LEGACY_FILES[format], content: contents[format] }))
    .filter(({ content }) => hasEntry(content));
}

function hasEntry(content: object): boolean {
  return Array.isArray(content) ? content.length > 0 : Object.values(content).some(hasEntry);
}

function classesOf(items: readonly ReflectionItem[]): { name: string }[] {
  return items.flatMap(({ type, serializable: _serializable, jniAccessible: _jni, ...members }) =>
    typeof type === 'string' ? { name: type, ...members } : [],
  );
}

function proxiesOf(items: readonly ReflectionItem[]): { interfaces: readonly string[] }[] {
  return items.flatMap(({ type }) => (typeof type === 'object' && 'proxy' in type ? { interfaces: type.proxy } : []));
}

/** A colon is written as its code, as the builder takes what stands before one for a module. */
function regexOf(glob: string): string {
  return glob.replace(/(?<=^|\/)\*\*(?:\/|$)|\*+|\\[*?[\]{}\\]|[^\w/-]/gu, (token, at: number) => {
    if (token === '**/') return '(.*/)?';
    if (token === '**' && /(^|\/)$/.test(glob.slice(0, at)) && at + 2 === glob.length) return '.+';
    if (token.startsWith('*')) return '[^/]*';
    if (token === ':') return '\\x3a';
    return /^[\\.+^$()|?[\]{}]$/.test(token) ? `\\${token}` : token;
  });
}
