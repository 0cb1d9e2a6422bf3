/**
 * The one place that knows what the module system allows. Linking, build-time reflection, folded look-ups, findings and
 * explanations all ask it.
 *
 * The rules are the JVM's, applied to the modules as the builder resolves them: the whole module path, so a
 * `requires static` is read whenever its module is there. The JDK and the builder are trusted, and are refused nothing.
 */

import type { Denial, PackagePermission, Permission } from '../../../model/access.ts';
import { groupBy, memoized } from '../../../model/collections.ts';
import { ALL_UNNAMED, isBuilderModule, type ModuleDescriptor, type PackageAccess } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { Release } from '../../../model/release.ts';
import type { AccessGrant, BuildRequest } from '../../../model/request.ts';
import { packageOfResource } from '../../../model/resource.ts';
import { withBuilderModules } from './builder-modules.ts';
import { type ModuleGraph, moduleGraphOf, readsOf } from './module-graph.ts';
import type { Source } from './source.ts';

/** What each use of a class takes. Core reflection needs no readability, and method handles do. */
const NEEDED_FOR = {
  /** A symbolic reference, a supertype, or a method handle. */
  linking: ['reads', 'exports'],
  /** `Method.invoke` and its kin, on a public member. */
  reflection: ['exports'],
  /** `setAccessible`, on a member that is not public. */
  'deep-reflection': ['opens'],
  'private-lookup': ['reads', 'opens'],
  'service-loading': ['exports', 'uses'],
} as const satisfies Record<string, readonly Permission['kind'][]>;

export type Use = keyof typeof NEEDED_FOR;

export interface ResourceLookup {
  /** The class whose `getResource` is called, or that of its module. None for a class loader's. */
  readonly owner?: string;
  /** The class that makes the call. */
  readonly user: string;
}

export type ResourceBarrier =
  /** A class of a named module looks in that module alone. */
  | { readonly kind: 'other-module'; readonly searched: string }
  /** The resource is in a package that is not open. A class loader needs it open to all, and no flag does that. */
  | { readonly kind: 'encapsulated'; readonly missing: PackagePermission; readonly byClassLoader: boolean };

export interface ModuleAccess {
  /** Undefined if the code of the class `user` may use the class `used` in this way. */
  denialOf(user: string, use: Use, used: string): Denial | undefined;
  /** What descriptors would have to declare before that of `user` may name a service. Resolution heeds no flag. */
  prerequisitesOfUses(user: string, service: string): Permission[];
  /** Can code of any module use the public members of the class, as `MethodHandles.publicLookup` asks? */
  isExportedToAll(className: string): boolean;
  /** What keeps a look-up from finding a resource that `holder` has. Undefined if nothing does. */
  barrierTo(holder: Source, name: string, lookup?: ResourceLookup): ResourceBarrier | undefined;
}

/** The builder opens it for its own use. */
const OPEN_TO_ALL = 'jdk.internal.reflect';

export function createModuleAccess(
  sources: readonly Source[],
  sourceOf: (className: string) => Source | undefined,
  { accessGrants: grants, release }: Pick<BuildRequest, 'accessGrants' | 'release'>,
): ModuleAccess {
  const exportsOf = memoized(({ exports }: ModuleDescriptor) => groupBy(exports, (clause) => clause.package));
  const readBy = readability(sources, release);

  function reads({ descriptor }: Source, target: string): boolean {
    if (!descriptor || descriptor.kind === 'automatic' || isBuilderModule(target)) return true;
    const { name } = descriptor;
    return (
      readBy(name).has(target) || grants.some((it) => it.kind === 'reads' && it.module === name && it.target === target)
    );
  }

  /** At run time an open package counts as exported too. */
  function shares(descriptor: ModuleDescriptor, kind: 'exports' | 'opens', name: string, target?: string): boolean {
    const isCovered = (clause: PackageAccess): boolean => covers(clause, name, target);
    const isGranted = (grant: AccessGrant): boolean =>
      grant.module === descriptor.name &&
      grant.package === name &&
      grant.target === target &&
      (grant.kind === kind || grant.kind === 'opens');
    return (
      descriptor.kind !== 'normal' ||
      descriptor.name === target ||
      (kind === 'exports' && exportsOf(descriptor).get(name)?.some(isCovered)) ||
      descriptor.opens.some(isCovered) ||
      grants.some(isGranted) ||
      name === OPEN_TO_ALL
    );
  }

  function missing(kind: Permission['kind'], from: Source, to: Source, used: string): Permission | undefined {
    const [module, owner] = [moduleOf(from), moduleOf(to)];
    if (kind === 'reads') return module === owner || reads(from, owner) ? undefined : { kind, module, target: owner };
    if (kind === 'uses') {
      const { kind: moduleKind = 'automatic', uses = [] } = from.descriptor ?? {};
      return moduleKind === 'automatic' || uses.includes(used) ? undefined : { kind, module, service: used };
    }
    const name = packageOf(used);
    if (!to.descriptor || shares(to.descriptor, kind, name, module)) return undefined;
    return { kind, module: owner, package: name, target: module };
  }

  return {
    denialOf(user, use, used) {
      const from = sourceOf(user);
      if (!from || from.kind === 'jdk') return undefined;
      const to = sourceOf(used);
      // Nearly every reference ends here, or above.
      if (!to || (!from.descriptor && !to.descriptor) || (to === from && use !== 'service-loading')) return undefined;
      let permissions: Permission[] | undefined;
      for (const kind of NEEDED_FOR[use]) {
        const permission = missing(kind, from, to, used);
        if (permission) permissions = [...(permissions ?? []), permission];
      }
      return permissions && { user, used, missing: permissions };
    },
    prerequisitesOfUses(user, service) {
      const [from, to] = [sourceOf(user), sourceOf(service)];
      if (!from || !to || from === to) return [];
      const [module, owner, name] = [moduleOf(from), moduleOf(to), packageOf(service)];
      const { kind = 'automatic', exports = [] } = to.descriptor ?? {};
      const isExported = kind === 'automatic' || exports.some((clause) => covers(clause, name, module));
      return [
        ...(readBy(module).has(owner) ? [] : [{ kind: 'reads', module, target: owner } as const]),
        ...(isExported ? [] : [{ kind: 'exports', module: owner, package: name, target: module } as const]),
      ];
    },
    isExportedToAll(className) {
      const descriptor = sourceOf(className)?.descriptor;
      return !descriptor || shares(descriptor, 'exports', packageOf(className));
    },
    barrierTo(holder, name, { owner, user } = { user: '' }) {
      // A class on the class path asks its class loader.
      const searched = owner === undefined ? undefined : sourceOf(owner)?.module;
      if (searched !== undefined && searched !== holder.module) return { kind: 'other-module', searched };
      const { descriptor } = holder;
      // Class files, folders, and files outside the module's packages are never encapsulated.
      if (!descriptor || name.endsWith('.class') || name.endsWith('/')) return undefined;
      const folder = packageOfResource(name);
      const byClassLoader = searched === undefined;
      const from = sourceOf(user);
      if (!byClassLoader && (!from || from.kind === 'jdk')) return undefined;
      const target = byClassLoader || !from ? undefined : moduleOf(from);
      if (!descriptor.packages.includes(folder) || shares(descriptor, 'opens', folder, target)) return undefined;
      const missing = {
        kind: 'opens',
        module: descriptor.name,
        package: folder,
        target: target ?? ALL_UNNAMED,
      } as const;
      return { kind: 'encapsulated', missing, byClassLoader };
    },
  };
}

function moduleOf({ module }: Source): string {
  return module ?? ALL_UNNAMED;
}

function covers({ package: declared, to }: PackageAccess, name: string, target: string | undefined): boolean {
  return declared === name && (to.length === 0 || (target !== undefined && to.includes(target)));
}

/** What an explicit module reads by the descriptors. A program without one never pays for the graph. */
function readability(sources: readonly Source[], release: Release): (module: string) => Set<string> {
  const descriptors = sources.flatMap(({ visible, descriptor }) => (visible && descriptor ? descriptor : []));
  let graph: ModuleGraph | undefined;
  return memoized((module: string) => {
    graph ??= moduleGraphOf(withBuilderModules(descriptors, release));
    return new Set(readsOf(graph, new Set(graph.nodes()), module));
  });
}
