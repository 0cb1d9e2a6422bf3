import fs from 'node:fs';
import path from 'node:path';

/** The JDK that the builder's answers were recorded on. It also compiles every case. */
export const BUILDER_JDK = 25;

function featureVersionOf(home: string): number | undefined {
  if (!fs.existsSync(path.join(home, 'release'))) return undefined;
  return Number(/JAVA_VERSION="(\d+)/.exec(fs.readFileSync(path.join(home, 'release'), 'utf8'))?.[1]);
}

/** The home of an installed JDK of this feature version. `JDK25_HOME` and its like name one. */
export function findJdk(version: number): string | undefined {
  const installed = fs.existsSync('/usr/lib/jvm') ? fs.readdirSync('/usr/lib/jvm') : [];
  return [
    process.env[`JDK${version}_HOME`],
    process.env.JAVA_HOME,
    ...installed.map((name) => path.join('/usr/lib/jvm', name)),
  ].find((home) => home && featureVersionOf(home) === version);
}

export function jdkHome(version: number = BUILDER_JDK): string {
  const home = findJdk(version);
  if (home === undefined) throw new Error(`No JDK ${version} was found. Install one, or set JDK${version}_HOME.`);
  return home;
}
