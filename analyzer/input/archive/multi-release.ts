import type { Container } from './container.ts';
import { readManifest } from './manifest.ts';

const VERSIONS = 'META-INF/versions/';
const VERSIONED_NAME = /^META-INF\/versions\/([1-9]\d*)\/(?!META-INF\/)(.+)$/s;
/** The JAR specification starts at 9, but the JDK also looks under 8. */
const OLDEST_VERSION = 8;

/** A JAR as the given Java version sees it. Any JAR that is not multi-release is its own view. */
export function multiReleaseView(jar: Container, feature: number): Container {
  const versioned = jar.names().filter((name) => name.startsWith(VERSIONS));
  if (versioned.length === 0 || readManifest(jar).get('Multi-Release')?.value.toLowerCase() !== 'true') return jar;

  const newest = new Map<string, { version: number; stored: string }>();
  for (const stored of versioned) {
    const match = VERSIONED_NAME.exec(stored);
    if (!match) continue;
    const [version, name] = [Number(match[1]), match[2]];
    if (version < OLDEST_VERSION || version > feature) continue;
    if (version > (newest.get(name)?.version ?? 0)) newest.set(name, { version, stored });
  }

  const storedName = (name: string): string => newest.get(name)?.stored ?? name;
  let names: string[] | undefined;
  return {
    path: jar.path,
    names: () =>
      (names ??= [...new Set([...jar.names().filter((name) => !name.startsWith(VERSIONS)), ...newest.keys()])]),
    has: (name) => jar.has(storedName(name)),
    read: (name) => jar.read(storedName(name)),
    sizeOf: (name) => jar.sizeOf(storedName(name)),
    unversioned: jar,
  };
}
