/** How to grant what the module system refuses: by lines for `module-info.java`, or by flags. */
import { grantOf, type Permission } from '../../../model/access.ts';
import { unique } from '../../../model/collections.ts';
import { ALL_UNNAMED, type ModuleDescriptor } from '../../../model/module.ts';

export interface FixContext {
  descriptorOf(module: string): ModuleDescriptor | undefined;
  /** Is its `module-info.java` the user's to change? */
  isOwn(module: string): boolean;
  /** Is it in the boot layer, both on the JVM and in the image? */
  isInLayer(module: string): boolean;
}

export interface AccessFix {
  readonly fix: string;
  /** Set when flags alone will do, unless they would hide an edge that belongs in the user's own descriptor. */
  readonly options?: readonly string[];
}

/** The ways to grant all the permissions at once. At least one is set. */
export interface Ways {
  /** Lines for the user's descriptors, with the flags for the rest, as a sentence without its full stop. */
  readonly edit?: string;
  readonly flags?: readonly string[];
}

/** `needed` are further modules that must be in the layer for the code to work. */
export function waysToGrant(missing: readonly Permission[], context: FixContext, needed: readonly string[] = []): Ways {
  const added = needed.filter((module) => !context.isInLayer(module)).map(addModules);
  const flagsOf = (permissions: readonly Permission[]): string[] =>
    unique([...permissions.flatMap((permission) => flagsFor(permission, context)), ...added]);
  const clauses = missing.flatMap((permission) => {
    const clause = clauseFor(permission, context);
    return clause ? `\`${clause}\` in the module-info.java of ${permission.module}` : [];
  });
  const rest = flagsOf(missing.filter((permission) => !clauseFor(permission, context))).join(' ');
  return {
    ...(clauses.length > 0 && { edit: `Declare ${clauses.join(' and ')}${rest && `, and add ${rest}`}` }),
    ...(missing.every(({ kind }) => kind !== 'uses') && { flags: flagsOf(missing) }),
  };
}

export function accessFixOf(
  missing: readonly Permission[],
  context: FixContext,
  needed?: readonly string[],
): AccessFix {
  const { edit, flags } = waysToGrant(missing, context, needed);
  if (!flags) return { fix: `${edit}.` };
  if (!edit) return { fix: `Add ${flags.join(' ')}.`, options: flags };
  const isNewEdge = missing.some((permission) => permission.kind === 'reads' && clauseFor(permission, context));
  return { fix: `${edit}. Or add ${flags.join(' ')}.`, ...(!isNewEdge && { options: flags }) };
}

export function addModules(module: string): string {
  return `--add-modules=${module}`;
}

/** Undefined where the user has no such file, or no clause can say it. */
export function clauseFor(permission: Permission, context: FixContext): string | undefined {
  // No flag does this, so the clause is given even for a library.
  if (permission.kind === 'uses') return `uses ${permission.service.replaceAll('$', '.')};`;
  const { kind, module, target } = permission;
  const descriptor = context.isOwn(module) ? context.descriptorOf(module) : undefined;
  if (!descriptor || descriptor.kind === 'automatic') return undefined;
  if (kind === 'reads') {
    return target === ALL_UNNAMED || dependsOn(target, module, context) ? undefined : `requires ${target};`;
  }
  if (target === ALL_UNNAMED) return `${kind} ${permission.package};`;
  // A package may be named once only, so this takes the place of a qualified clause that is there.
  const others = descriptor[kind].find((clause) => clause.package === permission.package)?.to ?? [];
  return `${kind} ${permission.package} to ${[...others, target].join(', ')};`;
}

function flagsFor(permission: Permission, context: FixContext): string[] {
  if (permission.kind === 'uses') return [];
  const { kind, target } = permission;
  const flag = `--add-${kind}=${grantOf(permission)}`;
  // Unlike `requires`, `--add-reads` resolves nothing.
  return kind === 'reads' && target !== ALL_UNNAMED && !context.isInLayer(target) ? [flag, addModules(target)] : [flag];
}

/** If so, a `requires` the other way would close a cycle. */
function dependsOn(module: string, other: string, { descriptorOf }: FixContext): boolean {
  const required = new Set([module]);
  for (const name of required) for (const clause of descriptorOf(name)?.requires ?? []) required.add(clause.name);
  return required.has(other);
}
