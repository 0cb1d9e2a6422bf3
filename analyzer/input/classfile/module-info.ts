/** `module-info.class` (JVMS 4.7.25 to 4.7.27). */
import { InputError } from '../../../model/diagnostic.ts';
import type { ModuleDescriptor, PackageAccess, Requires } from '../../../model/module.ts';
import type { Place } from '../../../model/place.ts';
import { classAttribute } from './attributes.ts';
import { type ByteReader, ClassFormatError } from './byte-reader.ts';
import { ClassFile } from './class-file.ts';
import { type ConstantPool, Tag } from './constant-pool.ts';

const OPEN = 0x0020;
const TRANSITIVE = 0x0020;
const STATIC_PHASE = 0x0040;
/** In ModuleResolution, an attribute of the JDK's own. */
const DO_NOT_RESOLVE_BY_DEFAULT = 0x0001;

/** A descriptor as it is written. Only tools such as `jar` add the list of packages. */
export type ModuleDeclaration = Omit<ModuleDescriptor, 'packages'> & { readonly packages?: readonly string[] };

export function parseModuleInfo(bytes: Buffer, place: Place): ModuleDeclaration {
  try {
    return declarationIn(new ClassFile(bytes));
  } catch (error) {
    if (!(error instanceof ClassFormatError)) throw error;
    throw new InputError({
      id: 'corrupt-class',
      message: `The file is not a module descriptor: ${error.message}.`,
      place,
    });
  }
}

function declarationIn({ attributes, pool }: ClassFile): ModuleDeclaration {
  const module = attributes.find('Module');
  if (!module) throw new ClassFormatError('it has no Module attribute');
  const packages = attributes.find('ModulePackages');
  const mainClass = classAttribute(attributes, 'ModuleMainClass');
  const resolution = attributes.find('ModuleResolution')?.u2() ?? 0;
  return {
    ...readModule(module, pool),
    ...(packages && { packages: packages.list(() => readPackage(packages, pool)) }),
    ...(mainClass !== undefined && { mainClass }),
    ...((resolution & DO_NOT_RESOLVE_BY_DEFAULT) !== 0 && { resolvedOnRequest: true }),
  };
}

function readModule(reader: ByteReader, pool: ConstantPool): ModuleDeclaration {
  const moduleName = (): string => pool.textOf(reader.u2(), Tag.Module).replace(/\\(.)/g, '$1');
  const className = (): string => pool.className(reader.u2());

  function requires(): Requires {
    const name = moduleName();
    const flags = reader.u2();
    reader.skip(2); // the version that it was compiled against
    return { name, transitive: (flags & TRANSITIVE) !== 0, static: (flags & STATIC_PHASE) !== 0 };
  }

  function access(): PackageAccess {
    const name = readPackage(reader, pool);
    reader.skip(2); // flags
    return { package: name, to: reader.list(moduleName) };
  }

  const name = moduleName();
  const flags = reader.u2();
  const version = reader.u2();
  return {
    name,
    ...(version !== 0 && { version: pool.text(version) }),
    kind: flags & OPEN ? 'open' : 'normal',
    requires: reader.list(requires),
    exports: reader.list(access),
    opens: reader.list(access),
    uses: reader.list(className),
    provides: reader.list(() => ({ service: className(), providers: reader.list(className) })),
  };
}

function readPackage(reader: ByteReader, pool: ConstantPool): string {
  return pool.textOf(reader.u2(), Tag.Package).replaceAll('/', '.');
}
