/** Resolution and readability, as the package `java.lang.module` specifies them. */
import { DirectedGraph } from 'graphology';
import { append } from '../../../model/collections.ts';
import type { LayerReason, ModuleDescriptor, Requires } from '../../../model/module.ts';
import { compareText } from '../../../model/names.ts';

/** A node for each observable module, and an edge for each `requires` between two of them. */
export type ModuleGraph = DirectedGraph<ModuleDescriptor, Requires>;

/** Modules, each with the reason that first brought it in. */
export type Resolution = ReadonlyMap<string, LayerReason>;

export type Root<Reason extends LayerReason = LayerReason> = readonly [name: string, reason: Reason];

export interface ResolutionRules {
  /** One automatic module brings in all the others. */
  readonly automatic?: boolean;
  /** A module brings in the providers of the services that it uses. */
  readonly bind?: boolean;
  /** Modules that bring in nothing. */
  readonly isLeaf?: (name: string) => boolean;
}

export function moduleGraphOf(descriptors: readonly ModuleDescriptor[]): ModuleGraph {
  const graph: ModuleGraph = new DirectedGraph();
  const sorted = descriptors.toSorted((a, b) => compareText(a.name, b.name));
  for (const descriptor of sorted) graph.addNode(descriptor.name, descriptor);
  for (const { name, requires } of sorted) {
    for (const clause of requires) if (graph.hasNode(clause.name)) graph.mergeEdge(name, clause.name, { ...clause });
  }
  return graph;
}

export function descriptorsIn(graph: ModuleGraph): ModuleDescriptor[] {
  return graph.mapNodes((_, descriptor) => descriptor);
}

/**
 * The roots that are observable, and all that they bring in. The search is breadth first and tries the weaker rules
 * only when `requires` adds nothing more, so following the reasons gives the plainest chain.
 */
export function resolve(graph: ModuleGraph, roots: Iterable<Root>, rules: ResolutionRules = {}): Resolution {
  const resolved = new Map<string, LayerReason>();
  for (let next = [...roots]; next.length > 0; ) {
    const added = addWithRequired(graph, resolved, next, rules);
    next = [
      ...(rules.automatic ? otherAutomaticModules(graph, added) : []),
      ...(rules.bind ? providersFor(graph, added) : []),
    ].filter(([name]) => !resolved.has(name));
  }
  return resolved;
}

function addWithRequired(
  graph: ModuleGraph,
  resolved: Map<string, LayerReason>,
  roots: readonly Root[],
  { isLeaf }: ResolutionRules,
): ModuleDescriptor[] {
  const added: ModuleDescriptor[] = [];
  const add = (name: string, reason: LayerReason): void => {
    if (resolved.has(name) || !graph.hasNode(name)) return;
    resolved.set(name, reason);
    added.push(graph.getNodeAttributes(name));
  };
  for (const [name, reason] of roots) add(name, reason);
  for (const { name: by } of added) {
    if (isLeaf?.(by)) continue;
    graph.forEachOutEdge(by, (_, clause) => {
      if (!clause.static) add(clause.name, { kind: 'required', by });
    });
  }
  return added;
}

function otherAutomaticModules(graph: ModuleGraph, modules: readonly ModuleDescriptor[]): Root[] {
  const first = modules.find(isAutomatic);
  return first ? automaticModulesIn(graph).map((name) => [name, { kind: 'automatic', by: first.name }]) : [];
}

function providersFor(graph: ModuleGraph, users: readonly ModuleDescriptor[]): Root[] {
  const providers = providersByService(descriptorsIn(graph).filter((module) => !module.resolvedOnRequest));
  return users.flatMap(({ name: by, uses }) =>
    uses.flatMap((service) =>
      (providers.get(service) ?? []).map((name): Root => [name, { kind: 'provider', by, service }]),
    ),
  );
}

export function providersByService(modules: readonly ModuleDescriptor[]): Map<string, string[]> {
  const providers = new Map<string, string[]>();
  for (const { name, provides } of modules) {
    for (const { service } of provides) append(providers, service, name);
  }
  return providers;
}

/** The other modules of a resolution that one of them reads, sorted. */
export function readsOf(graph: ModuleGraph, resolved: Pick<Resolution, 'has'>, reader: string): string[] {
  const isOther = (name: string): boolean => name !== reader && resolved.has(name);
  if (isAutomatic(graph.getNodeAttributes(reader))) return graph.filterNodes(isOther);

  const read = new Set<string>();
  const follow = (clause: Requires): void => {
    if (!clause.static || resolved.has(clause.name)) read.add(clause.name);
  };
  graph.forEachOutEdge(reader, (_, clause) => follow(clause));
  for (const name of read) {
    graph.forEachOutEdge(name, (_, clause) => {
      if (clause.transitive) follow(clause);
    });
  }
  // An automatic module passes on that it reads the other automatic modules, and no more.
  const readsAutomatic = [...read].some((name) => isAutomatic(graph.getNodeAttributes(name)));
  return [...new Set([...read, ...(readsAutomatic ? automaticModulesIn(graph) : [])])].filter(isOther).sort();
}

function automaticModulesIn(graph: ModuleGraph): string[] {
  return graph.filterNodes((_, descriptor) => isAutomatic(descriptor));
}

export function isAutomatic(descriptor: ModuleDescriptor): boolean {
  return descriptor.kind === 'automatic';
}
