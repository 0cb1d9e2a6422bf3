import { type EdgeLabel, type GraphLabel, graphlib, layout, type NodeLabel } from '@dagrejs/dagre';
import type { ModuleGraph, ModuleNode } from '../../../../analyzer/queries/graph/module-graph.ts';
import type { Size } from './use-size.ts';

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface ModuleLayout extends Size {
  /** Each point is the centre of its box. */
  readonly nodes: readonly (ModuleNode & Point & Size)[];
  readonly edges: readonly (ModuleGraph['edges'][number] & { readonly path: string })[];
}

/** In pixels, for the monospaced font of the labels. */
const BOX = { character: 7.3, padding: 22, height: 28 };

/** In layers from left to right, each module before those that it requires. */
export function layOutModules({ nodes, edges }: ModuleGraph): ModuleLayout {
  const graph = new graphlib.Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 8, ranksep: 56, marginx: 12, marginy: 12 });
  // Numbers, as the library keeps its nodes in a plain object, where a name such as `constructor` is taken.
  const keys = new Map(nodes.map(({ id }, index) => [id, String(index)]));
  const key = (id: string): string => keys.get(id) ?? id;
  for (const { id, label } of nodes) {
    graph.setNode(key(id), { width: label.length * BOX.character + BOX.padding, height: BOX.height });
  }
  for (const { from, to } of edges) graph.setEdge(key(from), key(to), {});
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: nodes.map((node) => {
      const { x = 0, y = 0, width, height } = graph.node(key(node.id));
      return { ...node, x, y, width, height };
    }),
    edges: edges.map((edge) => {
      const [from, to] = [key(edge.from), key(edge.to)];
      const bends = graph.edge(from, to).points?.slice(1, -1) ?? [];
      return { ...edge, path: curveThrough([sideOf(graph.node(from), 1), ...bends, sideOf(graph.node(to), -1)]) };
    }),
  };
}

function sideOf({ x = 0, y = 0, width }: NodeLabel, direction: 1 | -1): Point {
  return { x: x + (direction * width) / 2, y };
}

/** Passes through each point horizontally. */
function curveThrough(points: readonly Point[]): string {
  const segments = points.slice(1).map((to, index) => {
    const from = points[index];
    const middle = (from.x + to.x) / 2;
    return `C${middle},${from.y} ${middle},${to.y} ${to.x},${to.y}`;
  });
  return `M${points[0].x},${points[0].y}${segments.join('')}`;
}
