import type { Image } from '../../../model/image.ts';
import type { LayerPolicy, ModuleFact, Requires } from '../../../model/module.ts';
import { compareText } from '../../../model/names.ts';
import { groupOf, modulesByName } from '../../image/layer-view.ts';
import { measureSources } from '../summary.ts';
import type { Graph, GraphEdge, GraphNode } from './graph.ts';

/**
 * - `used`, `required`: in the layer, and used or not.
 * - `omitted`, `out`: not in the layer, and used or not.
 * - `absent`: required, and not found.
 * - `folded`: all the modules of the JDK.
 */
export type ModuleStatus = 'used' | 'required' | 'omitted' | 'out' | 'absent' | 'folded';
/** From the strongest to the weakest. */
export const REQUIRES_KINDS = ['transitive', 'requires', 'static'] as const;
export type RequiresKind = (typeof REQUIRES_KINDS)[number];

export interface ModuleNode extends GraphNode<ModuleStatus> {
  readonly jdk: boolean;
}
export type ModuleGraph = Graph<ModuleNode, GraphEdge<RequiresKind>>;

/** No module can have this name. */
const FOLDED_JDK = '(JDK)';

/** The module path, the JDK's modules that are in the layer or used, and whatever these require. */
export function moduleGraph(image: Image, policy: LayerPolicy): ModuleGraph {
  const modules = modulesByName(image);
  const layer = new Set(image.layers[policy].map(({ name }) => name));
  const { sizes } = measureSources(image);

  const statusOf = ({ descriptor, uses }: ModuleFact): ModuleStatus => {
    if (layer.has(descriptor.name)) return uses.length > 0 ? 'used' : 'required';
    return uses.length > 0 ? 'omitted' : 'out';
  };
  const nodeOf = (name: string): ModuleNode => {
    const module = modules.get(name);
    if (!module) return { id: name, label: name, kind: 'absent', source: '', bytes: 0, jdk: false };
    return {
      id: name,
      label: name,
      kind: statusOf(module),
      source: image.sources[module.source]?.name ?? '',
      bytes: sizes[module.source]?.bytecodeBytes ?? 0,
      jdk: groupOf(image, module) === 'jdk',
    };
  };

  const shown = image.modules.filter((module) => {
    const group = groupOf(image, module);
    return group === 'application' || (group === 'jdk' && statusOf(module) !== 'out');
  });
  const edges = shown.flatMap(({ descriptor }) =>
    descriptor.requires
      .filter(({ name }) => !modules.get(name)?.builder)
      .map((requires) => ({ from: descriptor.name, to: requires.name, kind: kindOf(requires) }))
      .sort((a, b) => compareText(a.to, b.to)),
  );
  const names = new Set([...shown.map(({ descriptor }) => descriptor.name), ...edges.map(({ to }) => to)]);
  return { name: 'modules', nodes: [...names].sort(compareText).map(nodeOf), edges };
}

/** `requires static transitive` counts as static, as it adds nothing to a layer. */
function kindOf(requires: Requires): RequiresKind {
  if (requires.static) return 'static';
  return requires.transitive ? 'transitive' : 'requires';
}

/** Every module requires java.base, so those edges say nothing. */
export function withoutBaseEdges(graph: ModuleGraph): ModuleGraph {
  return { ...graph, edges: graph.edges.filter(({ to }) => to !== 'java.base') };
}

/** Puts one node in place of the JDK's modules. A module's strongest edge into the JDK stands for all. */
export function foldJdk({ name, nodes, edges }: ModuleGraph): ModuleGraph {
  const jdk = nodes.filter((node) => node.jdk);
  const inJdk = new Set(jdk.map(({ id }) => id));
  const others = nodes.filter((node) => !node.jdk);
  const intoJdk = others.flatMap(({ id }) => {
    const kinds = edges.filter(({ from, to }) => from === id && inJdk.has(to)).map(({ kind }) => kind);
    const kind = REQUIRES_KINDS.find((each) => kinds.includes(each));
    return kind ? [{ from: id, to: FOLDED_JDK, kind }] : [];
  });
  const bytes = jdk.reduce((sum, node) => sum + node.bytes, 0);
  return {
    name,
    nodes: [...others, { id: FOLDED_JDK, label: 'JDK', kind: 'folded', source: '', bytes, jdk: true }],
    edges: [...edges.filter(({ from, to }) => !inJdk.has(from) && !inJdk.has(to)), ...intoJdk],
  };
}
