/** The descriptor of one module, and the checks that the JDK's finder makes on it alone. */
import { type Diagnostic, InputError, type Warn } from '../../../model/diagnostic.ts';
import type { ModuleDescriptor } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import { listed } from '../../../model/wording.ts';
import type { Container } from '../archive/container.ts';
import { type ModuleDeclaration, parseModuleInfo } from '../classfile/module-info.ts';
import { automaticModuleOf } from './automatic-module.ts';
import { packagesOf } from './java-names.ts';

export const MODULE_INFO = 'module-info.class';

export type Fault = Omit<Diagnostic, 'severity'>;

/** Undefined when the container has no `module-info.class`. */
export function explicitModuleOf(container: Container): ModuleDescriptor | undefined {
  const declaration = declarationOf(container);
  return declaration && withPackages(declaration, container);
}

/** The descriptor of a JAR on the class path. Nothing reads it there, so a corrupt one is no fault. */
export function ignoredModuleOf(container: Container): ModuleDeclaration | undefined {
  try {
    return declarationOf(container);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function declarationOf(container: Container): ModuleDeclaration | undefined {
  const bytes = container.read(MODULE_INFO);
  return bytes && parseModuleInfo(bytes, { file: container.path, entry: MODULE_INFO });
}

function withPackages(declaration: ModuleDeclaration, container: Container): ModuleDescriptor {
  const packages =
    declaration.packages?.toSorted() ?? packagesOf(container.names().filter((name) => !name.endsWith('/')));
  return { ...declaration, packages };
}

export function descriptorOf(container: Container, fileName: string): ModuleDescriptor {
  const explicit = explicitModuleOf(container);
  if (explicit) return explicit;
  if (fileName.endsWith('.jar')) return automaticModuleOf(container, fileName);
  throw new InputError({
    id: 'not-a-module',
    message: `This is not a module: it has no ${MODULE_INFO}, and only a file named *.jar can be an automatic module.`,
    place: { file: container.path },
    fix: 'Move it to the class path.',
  });
}

/** Finds the folder outside a module that has a package's files. */
type PackageSearch = (name: string) => string | undefined;

export function checkDescriptor(
  descriptor: ModuleDescriptor,
  container: Container,
  warn: Warn,
  folderWith: PackageSearch,
): Fault[] {
  const classFiles = container.names().filter((name) => name.endsWith('.class') && name !== MODULE_INFO);
  const packages = new Set(descriptor.packages);
  const unlisted = packagesOf(classFiles).filter((name) => !packages.has(name));
  if (unlisted.length > 0) {
    warn({
      id: 'foreign-descriptor',
      severity: 'warning',
      message: `The descriptor of ${descriptor.name} leaves out ${listed(unlisted)}, so those classes cannot be loaded.`,
      place: { file: container.path, entry: MODULE_INFO },
      fix: `If this JAR was merged from several, remove the ${MODULE_INFO} that survived or move the JAR to the class path.`,
    });
  }
  return [
    ...unnamedPackageFaults(classFiles, container),
    ...absentPackageFaults(descriptor, packages, container, folderWith),
    ...absentProviderFaults(descriptor, packages, container),
  ];
}

function unnamedPackageFaults(classFiles: readonly string[], container: Container): Fault[] {
  const entry = classFiles.find((name) => !name.includes('/'));
  // The JDK trusts a descriptor that lists its packages, and does not look at the files.
  if (entry === undefined || declarationOf(container)?.packages) return [];
  const message = 'This class is in the unnamed package, which a module cannot have.';
  const fix = 'Give the class a package, or move its JAR or folder to the class path.';
  return [{ id: 'invalid-module', message, place: { file: container.path, entry }, fix }];
}

function absentPackageFaults(
  descriptor: ModuleDescriptor,
  packages: Set<string>,
  container: Container,
  folderWith: PackageSearch,
): Fault[] {
  const named = new Set([...descriptor.exports, ...descriptor.opens].map((access) => access.package));
  const absent = [...named].filter((name) => !packages.has(name));
  if (absent.length === 0) return [];
  const elsewhere = absent.map(folderWith).find(Boolean);
  return [
    {
      id: 'invalid-module',
      message: `Module ${descriptor.name} exports or opens ${listed(absent)}, which it does not contain.`,
      place: { file: container.path, entry: MODULE_INFO },
      fix: elsewhere
        ? `Its files are in ${elsewhere}, which is not part of the module. Put the module's JAR on the module path, as it has both.`
        : `If classes were shaded or left out, remove this ${MODULE_INFO} or move the JAR to the class path.`,
    },
  ];
}

function absentProviderFaults(descriptor: ModuleDescriptor, packages: Set<string>, container: Container): Fault[] {
  return descriptor.provides.flatMap(({ service, providers }) =>
    providers
      .filter((provider) => !packages.has(packageOf(provider)))
      .map((provider) => ({
        id: 'provider-not-in-module',
        message: `The provider ${provider} of ${service} is not in module ${descriptor.name}.`,
        place: {
          file: container.path,
          entry: descriptor.kind === 'automatic' ? SERVICES_FOLDER + service : MODULE_INFO,
        },
        fix: 'Declare the provider in the JAR that holds it, or move this JAR to the class path.',
      })),
  );
}
