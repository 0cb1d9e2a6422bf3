/** The installed JDKs that cases are built with and analysed against. */
import { createArchives } from '../analyzer/input/archive/archives.ts';
import { type Jdk, findJdk as searchJdk } from '../analyzer/input/archive/find-jdk.ts';
import { InputError } from '../model/diagnostic.ts';
import { findInConda } from './conda.ts';

/** The JDK that the builder's answers were recorded on. */
export const BUILDER_JDK = 25;
/** The other JDK that the tests run on. */
export const OLDER_JDK = 17;

/**
 * The builder of GraalVM for JDK 21 replaces internals that later updates changed, so its answers are those of this very
 * JDK. `npm test` installs it from conda-forge.
 */
export const JDK_21 = { version: '21.0.2', conda: 'openjdk=21.0.2' };

/** The JDKs that variables name, and then the installed one whose version is nearest. */
function candidates(version: number): Jdk[] {
  const { GRAALVM_HOME, JAVA_HOME, ...env } = process.env;
  const own = version === 21 ? findInConda(JDK_21.conda, 'lib/jvm') : undefined;
  const named = [env[`JDK${version}_HOME`], own, JAVA_HOME, GRAALVM_HOME].filter(Boolean);
  return [...named, undefined].flatMap((jdk) => {
    try {
      return searchJdk(createArchives(), { jdk, cwd: process.cwd(), env, preferredFeature: version });
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The home of a JDK of this feature version. `JDK25_HOME` and its like name one that lies in no usual place. */
export function findJdk(version: number): string | undefined {
  return candidates(version).find((jdk) => (version === 21 ? jdk.version === JDK_21.version : jdk.feature === version))
    ?.home;
}

/** The builder's JDK where there is one. An older one does for a case that asks for no later release. */
export function findCompilerJdk(): string | undefined {
  return findJdk(BUILDER_JDK) ?? candidates(BUILDER_JDK).find(({ feature }) => feature >= OLDER_JDK)?.home;
}

export function jdkHome(version: number = BUILDER_JDK): string {
  const home = findJdk(version);
  const wanted = version === 21 ? JDK_21.version : version;
  if (home === undefined) throw new Error(`No JDK ${wanted} was found. Install one, or set JDK${version}_HOME.`);
  return home;
}
