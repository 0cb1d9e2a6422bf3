/** Where the analysis starts: the main method, and the methods that are marked `@CEntryPoint`. */
import { describeDenial } from '../../../model/access.ts';
import { InputError } from '../../../model/diagnostic.ts';
import { classFileOf, compareText, packageOf, simpleNameOf } from '../../../model/names.ts';
import type { Placed } from '../../../model/place.ts';
import type { Reason } from '../../../model/reason.ts';
import { valueOption } from '../../../model/request.ts';
import { suggest } from '../../../model/suggest.ts';
import { Access } from '../../input/classfile/access.ts';
import { annotationsOf } from '../../input/classfile/annotations.ts';
import { accessFixOf } from '../../input/modules/access-fix.ts';
import type { Source } from '../../input/modules/program.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Fact, Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import { classesMentioning, classNamesOf, librarySources } from '../class-lists.ts';
import { readAttributes } from './dynamic/mentions.ts';

export const C_ENTRY_POINT = 'org.graalvm.nativeimage.c.function.CEntryPoint';
const MAIN_DESCRIPTORS = ['([Ljava/lang/String;)V', '()V'];
const C_MAIN_DESCRIPTOR = '(ILorg/graalvm/nativeimage/c/type/CCharPointerPointer;)I';

export interface EntryPoints {
  readonly methods: readonly JavaMethod[];
  /** The `@CEntryPoint` methods that the builder takes. It refuses those that are not static. */
  readonly exported: readonly JavaMethod[];
  readonly listener: Listener;
}

export function findEntryPoints(build: Build): EntryPoints {
  const { main, facts } = mainEntry(build) ?? { facts: [] };
  const exported = exportedMethods(build, main);
  const reason: Reason = { kind: 'entry-point', detail: 'it is marked @CEntryPoint' };
  for (const method of exported) if (method.isStatic) facts.push({ kind: 'invoked', method, reason });
  const methods = facts.flatMap((fact) =>
    fact.kind === 'invoked' && fact.method.name !== '<init>' ? fact.method : [],
  );
  if (methods.length === 0 && build.request.sharedLibrary) {
    build.warn({
      id: 'no-entry-point',
      severity: 'warning',
      message: 'The shared library has no entry point.',
      fix: 'Mark the static methods that it exports with @CEntryPoint.',
    });
  }
  return { methods: [...new Set(methods)], exported, listener: { start: () => facts } };
}

function mainEntry(build: Build): { main?: JavaType; facts: Fact[] } | undefined {
  // A module that is only a `module-info.java` has a place in the layer, and no code.
  if (build.request.mainModule && mainSources(build).some((source) => source.uncompiled)) return undefined;
  const named = mainClassName(build);
  if (!named) return undefined;
  const main = loadMainClass(build, named);
  return { main, facts: mainFacts(build, main, named) };
}

function mainFacts(build: Build, type: JavaType, named: Placed<string>): Fact[] {
  const method = mainMethod(build, type, named);
  const reason: Reason = { kind: 'entry-point', detail: 'it is the main method', place: named.place };
  const facts: Fact[] = [{ kind: 'invoked', method, reason }];
  if (method.isStatic) return facts;

  const create = type.method('<init>', '()V');
  if (!create || create.flags & Access.Private || !type.isConcrete) {
    throw new InputError({
      id: 'no-main-instance',
      message: `The main method of ${type.name} is not static, and the class cannot be instantiated without arguments.`,
      place: named.place,
      fix: 'Make the method static, or give the class a constructor that has no parameters and is not private.',
    });
  }
  const receiver: Reason = { ...reason, detail: 'the main method is called on an instance' };
  return [
    { kind: 'instantiated', type, reason: receiver },
    { kind: 'invoked', method: create, reason: receiver },
    ...facts,
  ];
}

function mainClassName(build: Build): Placed<string> | undefined {
  const { mainClass, mainModule, sharedLibrary } = build.request;
  if (mainClass) return mainClass;
  const declared = mainSources(build).find((source) => mainModule && source.descriptor)?.descriptor?.mainClass;
  if (mainModule && declared) return { value: declared, place: mainModule.place };
  if (!mainModule && sharedLibrary) return undefined;
  const candidates = mainClassesIn(build, mainSources(build));
  const example = `${mainModule ? `-m ${mainModule.value}/` : ''}${candidates[0] ?? 'com.example.Main'}`;
  const others = candidates.length > 1 ? ` These also have a main method: ${candidates.slice(1, 5).join(', ')}.` : '';
  throw new InputError({
    id: 'no-main-class',
    message: mainModule ? `module ${mainModule.value} does not declare a main class` : 'no main class was given',
    place: mainModule?.place,
    fix: `Name one, as in \`${example}\`${mainModule ? '' : ', or use -jar, -m or --shared'}.${others}`,
  });
}

function mainSources({ request, program }: Build): Source[] {
  const module = request.mainModule?.value;
  return module ? program.sources.filter((source) => source.module === module) : librarySources(program);
}

function mainClassesIn(build: Build, sources: readonly Source[]): string[] {
  return sources.flatMap((source) =>
    classesMentioning(build, source, '\0\x04main')
      .filter((type) => MAIN_DESCRIPTORS.some((descriptor) => type.method('main', descriptor)))
      .map((type) => type.name),
  );
}

function loadMainClass(build: Build, { value: name, place }: Placed<string>): JavaType {
  const sources = mainSources(build);
  const present = build.request.mainModule
    ? sources.some((source) => source.container.has(classFileOf(name)))
    : build.program.sourceOf(name) !== undefined;
  const type = present ? build.hierarchy.find(name) : undefined;
  if (type) return type;
  const denial = present && build.hierarchy.denialOfLoading(name);
  if (denial) {
    throw new InputError({
      id: 'main-class-not-loaded',
      message: `The main class ${name} cannot be loaded: ${denial.user} has the supertype ${denial.used}, and ${describeDenial(denial)}`,
      place,
      fix: accessFixOf(denial.missing, {
        descriptorOf: (module) => build.program.modules.get(module)?.descriptor,
        isOwn: (module) => module === build.request.mainModule?.value,
        isInLayer: (module) => build.program.modules.get(module)?.kind === 'jdk',
      }).fix,
    });
  }
  if (present) {
    throw new InputError({
      id: 'main-class-not-loaded',
      message: `The main class ${name} cannot be loaded: its class file is faulty, or one of its supertypes is missing.`,
      place,
      fix: 'Put the JARs that it was compiled against on the class path or the module path.',
    });
  }
  const names = sources.flatMap(classNamesOf);
  const dotted = name.replace(/\.(class|java)$/, '').replaceAll('/', '.');
  const sameName = names.filter((other) => simpleNameOf(other) === simpleNameOf(dotted));
  const near = [...new Set([...suggest(dotted, names), ...sameName])].slice(0, 3);
  const where = build.request.mainModule
    ? `in module ${build.request.mainModule.value}`
    : 'on the class path or the module path';
  throw new InputError({
    id: 'main-class-not-found',
    message: `The main class ${name} is not ${where}.`,
    place,
    fix:
      near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'Add the JAR or the folder that has it with -cp or -p.',
  });
}

/** As the `java` launcher chooses (JLS 12.1.4), unless the class has a C-style main or `-H:Method` names another. */
function mainMethod({ request }: Build, type: JavaType, { place }: Placed<string>): JavaMethod {
  const name = valueOption(request, 'Method')?.value ?? 'main';
  const inherited = MAIN_DESCRIPTORS.flatMap((descriptor) =>
    type.supertypes.flatMap((owner) => owner.method(name, descriptor) ?? []),
  ).filter(
    ({ flags, owner, isStatic }) => !(flags & Access.Private) && (owner === type || !(owner.isInterface && isStatic)),
  );
  const method = type.method(name, C_MAIN_DESCRIPTOR) ?? inherited.at(0);
  if (method) return method;
  throw new InputError({
    id: 'no-main-method',
    message: `${type.name} has no method \`void ${name}(String[])\` or \`void ${name}()\` that is not private`,
    place,
    fix: 'Name the class that starts the program.',
  });
}

/** The builder searches every class. For an executable, where they are rare, this searches the main class's package. */
function exportedMethods(build: Build, main: JavaType | undefined): JavaMethod[] {
  const { request, program } = build;
  const mark = `L${C_ENTRY_POINT.replaceAll('.', '/')};`;
  const isSearched = (name: string): boolean =>
    request.sharedLibrary || packageOf(name) === packageOf(main?.name ?? '');
  return librarySources(program)
    .filter((source) => request.sharedLibrary || (main && source === program.sourceOf(main.name)))
    .flatMap((source) => classesMentioning(build, source, mark, isSearched))
    .flatMap((type) => type.methods.filter((method) => isExported(build, method)))
    .sort((a, b) => compareText(a.toString(), b.toString()));
}

function isExported(build: Build, method: JavaMethod): boolean {
  const annotations = readAttributes(build, method.owner, () => annotationsOf(method.definition.attributes));
  const annotation = annotations.find(({ type }) => type === C_ENTRY_POINT);
  if (!annotation) return false;
  const include = annotation.elements.get('include');
  if (include?.kind !== 'class' || include.type === `${C_ENTRY_POINT}$AlwaysIncluded`) return true;
  if (include.type === `${C_ENTRY_POINT}$NotIncludedAutomatically`) return false;
  build.gap({
    id: 'entry-point-condition',
    severity: 'note',
    message: `${method} is taken as an entry point, though only the builder can run its condition ${include.type}`,
  });
  return true;
}
