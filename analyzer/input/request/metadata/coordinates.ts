/** Which Maven artifacts a JAR is. The build plugins are told; we have only the file. */
import type { Container } from '../../archive/container.ts';
import { textIn } from '../../archive/text.ts';
import { withSlashes } from '../syntax/paths.ts';
import { parseProperties } from '../syntax/properties.ts';

export interface Coordinates {
  readonly group: string;
  readonly artifact: string;
  readonly version: string;
}

/** What the metadata repository knows, to recognise a JAR that does not name itself. */
export interface Catalogue {
  groupsOf(artifact: string): readonly string[];
  packagesOf(group: string, artifact: string): readonly string[];
}

function declaredIn(jar: Container): Coordinates[] {
  return jar
    .names()
    .filter((name) => /^META-INF\/maven\/[^/]+\/[^/]+\/pom\.properties$/.test(name))
    .flatMap((entry) => {
      const properties = parseProperties(textIn(jar, entry), { file: jar.path, entry });
      const [group, artifact, version] = ['groupId', 'artifactId', 'version'].map((key) => properties.get(key)?.value);
      return group && artifact && version ? [{ group, artifact, version }] : [];
    });
}

/** `ARTIFACT-VERSION.jar`, of the group that its folders name, as in the caches of Maven and Gradle, or its classes do. */
function fromName(path: string, jar: Container, catalogue: Catalogue): Coordinates | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1).replace(/\.jar$/i, '');
  const holds = (pkg: string): boolean => {
    const folder = `${pkg.replaceAll('.', '/')}/`;
    return jar.names().some((entry) => entry.startsWith(folder));
  };
  for (const { index } of [...name.matchAll(/-\d/g)].reverse()) {
    const [artifact, version] = [name.slice(0, index), name.slice(index + 1)];
    const groups = catalogue.groupsOf(artifact);
    const group =
      groups.find((each) => path.replaceAll('.', '/').includes(`/${each}/${artifact}/`.replaceAll('.', '/'))) ??
      groups.find((each) => [each, ...catalogue.packagesOf(each, artifact)].some(holds));
    if (group) return { group, artifact, version };
  }
  return undefined;
}

/** A merged JAR is every artifact that went into it. A library that shades others is itself alone. */
export function coordinatesOf(path: string, jar: Container, catalogue: Catalogue): Coordinates[] {
  const declared = declaredIn(jar);
  const own = declared.filter(({ artifact, version }) => path.endsWith(`${artifact}-${version}.jar`));
  if (own.some(({ group, artifact }) => catalogue.groupsOf(artifact).includes(group))) return own;
  const named = own.length === 0 ? fromName(withSlashes(path), jar, catalogue) : undefined;
  return named ? [named] : declared;
}
