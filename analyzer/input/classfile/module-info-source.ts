/** `module-info.java` (JLS 7.7), read into the declaration that javac would compile it to. */
import { createRequire } from 'node:module';
import type { IToken, ModularCompilationUnitCstNode, ModularCompilationUnitCtx, ModuleDirectiveCtx } from 'java-parser';
import { InputError } from '../../../model/diagnostic.ts';
import type { PackageAccess, Requires } from '../../../model/module.ts';
import type { Place } from '../../../model/place.ts';
import type { ModuleDeclaration } from './module-info.ts';

/** What the type names in a declaration can refer to. */
export interface TypeScope {
  /** Whether there is a top-level class of this name. */
  has(className: string): boolean;
  /** The packages that `import module` brings into scope. */
  exportsOf(module: string): readonly string[];
}

interface Named {
  readonly children: { readonly Identifier: readonly IToken[] };
}

interface Imports {
  readonly single: readonly string[];
  /** Packages and classes whose members are all imported. */
  readonly onDemand: readonly string[];
}

/** These came with Java 25, after the grammar of java-parser. */
const MODULE_IMPORT = /^[ \t]*import[ \t]+module[ \t]+([\p{ID_Continue}$.]+)[ \t]*;/gmu;

export function parseModuleInfoSource(text: string, scope: TypeScope, place: Place): ModuleDeclaration {
  const source = withoutUnicodeEscapes(text);
  const unit = parseUnit(
    source.replace(MODULE_IMPORT, (statement) => ' '.repeat(statement.length)),
    place,
  );
  const imports = importsOf(
    unit,
    [...source.matchAll(MODULE_IMPORT)].flatMap(([, module]) => scope.exportsOf(module)),
  );
  const [declaration] = unit.moduleDeclaration;
  const directives = <Kind extends keyof ModuleDirectiveCtx>(kind: Kind): NonNullable<ModuleDirectiveCtx[Kind]>[0][] =>
    (declaration.children.moduleDirective ?? []).flatMap(({ children }) => children[kind]?.[0] ?? []);

  function typeOf(node: Named): string {
    const binaryName = resolveType(nameOf(node), imports, scope);
    if (binaryName) return binaryName;
    const { startLine: line, startColumn: column } = node.children.Identifier[0];
    const message = `The type ${nameOf(node)} is not found.`;
    const fix = 'Write its qualified name, or add its module to the module path.';
    throw new InputError({ id: 'invalid-module', message, place: { ...place, line, column }, fix });
  }

  const name = nameOf(declaration);
  const requires = directives('requiresModuleDirective').map(({ children }): Requires => {
    const modifiers = (children.requiresModifier ?? []).map((modifier) => modifier.children);
    return {
      name: nameOf(children.moduleName[0]),
      transitive: modifiers.some(({ Transitive }) => Transitive),
      static: modifiers.some(({ Static }) => Static),
    };
  });
  return {
    name,
    kind: declaration.children.Open ? 'open' : 'normal',
    requires: withJavaBase(name, requires),
    exports: directives('exportsModuleDirective').map(({ children }) => accessOf(children)),
    opens: directives('opensModuleDirective').map(({ children }) => accessOf(children)),
    uses: directives('usesModuleDirective').map(({ children }) => typeOf(children.typeName[0])),
    provides: directives('providesModuleDirective').map(({ children }) => {
      const [service, ...providers] = children.typeName.map(typeOf);
      return { service, providers };
    }),
  };
}

function parseUnit(source: string, place: Place): ModularCompilationUnitCtx {
  // It takes a second to load, so only a run that meets a source folder does.
  const { parse }: typeof import('java-parser') = createRequire(import.meta.url)('java-parser');
  try {
    return (parse(source, 'modularCompilationUnit') as ModularCompilationUnitCstNode).children;
  } catch (error) {
    throw syntaxFault(String(error), source, place);
  }
}

function syntaxFault(report: string, source: string, place: Place): InputError {
  const position = /line: (\d+), column: (\d+)/.exec(report);
  const line = position ? Number(position[1]) : source.trimEnd().split('\n').length;
  const found = /but found:? (?:--> )?'(.+)'/.exec(report)?.[1];
  const cause = position ? `${found ? `"${found}"` : 'this'} is not expected here` : 'it ends too early';
  const column = position ? Number(position[2]) : undefined;
  return new InputError({
    id: 'invalid-module',
    message: `The file is not valid Java: ${cause}.`,
    place: { ...place, line, column },
  });
}

/** Only those of printable characters: an escaped line break would shift the positions in messages. */
function withoutUnicodeEscapes(text: string): string {
  return text.replace(/\\\\|\\u+([\da-fA-F]{4})/g, (written, hex?: string) => {
    const unit = Number.parseInt(hex ?? '0', 16);
    return unit < 0x20 ? written : String.fromCharCode(unit);
  });
}

function nameOf({ children }: Named): string {
  return children.Identifier.map(({ image }) => image).join('.');
}

function accessOf(directive: { packageName: readonly Named[]; moduleName?: readonly Named[] }): PackageAccess {
  return { package: nameOf(directive.packageName[0]), to: (directive.moduleName ?? []).map(nameOf) };
}

function withJavaBase(module: string, requires: readonly Requires[]): readonly Requires[] {
  const implicit = module !== 'java.base' && !requires.some(({ name }) => name === 'java.base');
  return implicit ? [{ name: 'java.base', transitive: false, static: false }, ...requires] : requires;
}

function importsOf(unit: ModularCompilationUnitCtx, ofModules: readonly string[]): Imports {
  const all = (unit.importDeclaration ?? []).map(({ children }) => children);
  const names = (starred: boolean): string[] =>
    all.flatMap(({ Star, packageOrTypeName = [] }) => (Boolean(Star) === starred ? packageOrTypeName.map(nameOf) : []));
  return { single: names(false), onDemand: [...names(true), 'java.lang', ...ofModules] };
}

/** The binary name of a type, as JLS 6.5 finds it. */
function resolveType(written: string, { single, onDemand }: Imports, scope: TypeScope): string | undefined {
  const [first, ...rest] = written.split('.');
  const imported = single.find((name) => name.endsWith(`.${first}`));
  if (imported) return binaryNameOf([...imported.split('.'), ...rest], scope);
  const parent = onDemand.find((name) => scope.has(`${name}.${first}`));
  if (parent) return binaryNameOf([...parent.split('.'), first, ...rest], scope);
  if (rest.length > 0) return binaryNameOf([first, ...rest], scope);
  const outer = onDemand.find((name) => scope.has(name));
  return outer && `${outer}$${first}`;
}

/** Where the class is not at hand, its first capitalized part is taken to be the top-level class. */
function binaryNameOf(parts: readonly string[], scope: TypeScope): string {
  const known = parts.findIndex((_, at) => at > 0 && scope.has(parts.slice(0, at + 1).join('.')));
  const topLevel = known >= 0 ? known : parts.findIndex((part) => /^\p{Lu}/u.test(part));
  return topLevel < 0
    ? parts.join('.')
    : [parts.slice(0, topLevel + 1).join('.'), ...parts.slice(topLevel + 1)].join('$');
}
