/** The module that a JAR without a descriptor makes on the module path, as `ModuleFinder.of` specifies it. */
import { InputError } from '../../../model/diagnostic.ts';
import type { ModuleDescriptor } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { Place } from '../../../model/place.ts';
import type { Container } from '../archive/container.ts';
import { type Manifest, readManifest } from '../archive/manifest.ts';
import { illegalPartOf, isLegalName, packagesOf } from './java-names.ts';
import { listedProviders, servicesIn } from './services-files.ts';

export function automaticModuleOf(jar: Container, fileName: string): ModuleDescriptor {
  const manifest = readManifest(jar);
  const { name, version } = nameAndVersionOf(fileName);
  const packages = packagesOf(jar.names().filter((entry) => entry.endsWith('.class')));
  const mainClass = manifest.get('Main-Class')?.value.replaceAll('/', '.');
  return {
    name: declaredName(manifest) ?? checked(name, 'that its file name gives', { file: jar.path }),
    ...(version !== undefined && { version }),
    kind: 'automatic',
    requires: [{ name: 'java.base', transitive: false, static: false }],
    exports: [],
    opens: [],
    uses: [],
    provides: providesOf(jar),
    packages,
    ...(mainClass && isLegalName(mainClass) && packages.includes(packageOf(mainClass)) && { mainClass }),
  };
}

/** The name that a JAR would have as an automatic module, legal or not. */
export function automaticNameOf(jar: Container, fileName: string): string {
  return readManifest(jar).get('Automatic-Module-Name')?.value ?? nameFromFile(fileName);
}

export function nameFromFile(fileName: string): string {
  return nameAndVersionOf(fileName).name;
}

/** `text-tools-1.2.jar` gives `text.tools` and `1.2`. The name may be illegal. */
function nameAndVersionOf(fileName: string): { name: string; version?: string } {
  const stem = fileName.replace(/\.jar$/, '');
  const dash = stem.search(/-\d+(\.|$)/);
  const words = (dash < 0 ? stem : stem.slice(0, dash)).match(/[A-Za-z0-9]+/g) ?? [];
  const version = stem.slice(dash + 1);
  return { name: words.join('.'), ...(dash >= 0 && !/[-+]$/.test(version) && { version }) };
}

function declaredName(manifest: Manifest): string | undefined {
  const declared = manifest.get('Automatic-Module-Name');
  return declared && checked(declared.value, 'in Automatic-Module-Name', declared.place);
}

function checked(name: string, origin: string, place: Place): string {
  const part = illegalPartOf(name);
  if (part === undefined) return name;
  throw new InputError({
    id: 'illegal-module-name',
    message: `The module name "${name}" ${origin} is illegal: "${part}" is not a Java identifier.`,
    place,
    fix: place.entry
      ? 'Correct Automatic-Module-Name in the manifest, or move the JAR to the class path.'
      : 'Rename the file, give its manifest an Automatic-Module-Name, or move it to the class path.',
  });
}

function providesOf(jar: Container): ModuleDescriptor['provides'] {
  return servicesIn(jar)
    .filter(isLegalName)
    .sort()
    .map((service) => ({ service, providers: listedProviders(jar, service).map(({ name }) => name) }))
    .filter(({ providers }) => providers.length > 0);
}
