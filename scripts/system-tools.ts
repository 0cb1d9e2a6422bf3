/** What the demo and the tests need besides npm packages, and how to get it from apt or from conda-forge. */
import { $, which } from 'zx';
import { findInConda, installWithConda } from '../corpus/conda.ts';
import { BUILDER_JDK, findCompilerJdk, findJdk, JDK_21, OLDER_JDK } from '../corpus/jdks.ts';

export interface SystemTool {
  readonly name: string;
  /** The first of these that apt knows is installed. */
  readonly packages?: readonly string[];
  /** Or this package of conda-forge. */
  readonly conda?: string;
  /** What to do by hand. */
  readonly advice: string;
  find(): string | undefined;
}

function onPath(...commands: string[]): string | undefined {
  return commands.map((command) => which.sync(command, { nothrow: true })).find(Boolean) ?? undefined;
}

function jdk(version: number): SystemTool {
  return {
    name: `JDK ${version}`,
    packages: [`openjdk-${version}-jdk-headless`, `temurin-${version}-jdk`],
    advice: `Install one (https://adoptium.net has it), or set JDK${version}_HOME.`,
    find: () => findJdk(version),
  };
}

export const ANY_JDK: SystemTool = {
  name: `JDK ${OLDER_JDK} or later`,
  packages: [...(jdk(BUILDER_JDK).packages ?? []), 'default-jdk-headless'],
  advice: 'Install one (https://adoptium.net has it), or set JAVA_HOME.',
  find: findCompilerJdk,
};

const MAVEN: SystemTool = {
  name: 'Maven',
  packages: ['maven'],
  advice: 'Install it, so that `mvn` is on the PATH.',
  find: () => onPath('mvn'),
};

export const CHROMIUM: SystemTool = {
  name: 'Chromium',
  packages: ['chromium'],
  advice: 'Install Chromium or Chrome, or set CHROMIUM to its executable.',
  find: () => process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome'),
};

export const NODE_24: SystemTool = {
  name: 'Node 24',
  conda: 'nodejs=24',
  advice: 'Install micromamba, or set NODE24 to its executable.',
  find: () => process.env.NODE24 ?? findInConda('nodejs=24', 'bin/node'),
};

export const GRADLE: SystemTool = {
  name: 'Gradle',
  conda: 'gradle=9.3.1',
  advice: 'Install micromamba, or set GRADLE to its executable.',
  find: () => process.env.GRADLE ?? findInConda('gradle=9.3.1', 'bin/gradle'),
};

export const OPENJDK_21: SystemTool = {
  name: `OpenJDK ${JDK_21.version}`,
  conda: JDK_21.conda,
  advice: 'Install micromamba, or unpack that very version (https://jdk.java.net/archive has it) and set JDK21_HOME.',
  find: () => findJdk(21),
};

export const REQUIRED_TOOLS = [jdk(BUILDER_JDK), jdk(OLDER_JDK), MAVEN];

/** Without one of these, the tests that need it are skipped. */
export const OPTIONAL_TOOLS = [CHROMIUM, NODE_24, GRADLE, OPENJDK_21];

/** In CI nothing is skipped: a test fails there if its tool is missing. */
export function isSkipped(tool: SystemTool): boolean {
  return tool.find() === undefined && !process.env.CI;
}

async function installWithApt(tools: readonly SystemTool[]): Promise<void> {
  if (tools.length === 0 || onPath('apt-get') === undefined) return;
  // `sudo -n` fails where it would ask for a password.
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const quietly = $({ nothrow: true, quiet: true });
  const apt = async (...args: string[]): Promise<boolean> =>
    (await quietly`${[...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', ...args]}`).ok;

  await apt('update');
  for (const { name, packages = [] } of tools) {
    console.error(`Installing ${name} with apt…`);
    for (const candidate of packages) {
      if (await apt('install', '--yes', '--no-install-recommends', candidate)) break;
    }
  }
}

/** Installs the missing tools where it can, and says what to do about the rest. Gives those. */
export async function provide(tools: readonly SystemTool[]): Promise<SystemTool[]> {
  const missing = (): SystemTool[] => tools.filter((tool) => tool.find() === undefined);
  await installWithApt(missing().filter(({ packages }) => packages));
  for (const { conda } of missing()) if (conda) await installWithConda(conda);
  for (const { name, advice } of missing()) console.error(`${name} is missing, and could not be installed. ${advice}`);
  return missing();
}
