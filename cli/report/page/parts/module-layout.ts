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
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 8, ranksep: 64, marginx: 12, marginy: 12 });
  // Numbers, as the library keeps its nodes in a plain object, where a name such as `constructor` is taken.
  const keys = new Map(nodes.map(({ id }, index) => [id, String(index)]));
  const key = (id: string): string => keys.get(id) ?? id;
  for (const { id, label } of nodes) {
    graph.setNode(key(id), { width: label.length * BOX.character + BOX.padding, height: BOX.height });
  }
  for (const { from, to } of edges) graph.setEdge(key(from), key(to), {});
  layout(graph);

  const boxes = nodes.map((node) => {
    const { x = 0, y = 0, width, height } = graph.node(key(node.id));
    return { ...node, x, y, width, height };
  });
  // The boxes of a layer get one width, so that edges bend only in the gaps between layers.
  const widths = new Map<number, number>();
  for (const { x, width } of boxes) widths.set(x, Math.max(width, widths.get(x) ?? 0));
  const crossing = ({ x = 0, y = 0 }: Partial<Point>): Point[] => {
    const width = widths.get(x);
    return width === undefined
      ? []
      : [
          { x: x - width / 2, y },
          { x: x + width / 2, y },
        ];
  };

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: boxes.map((box) => ({ ...box, width: widths.get(box.x) ?? box.width })),
    edges: edges.map((edge) => {
      const [from, to] = [key(edge.from), key(edge.to)];
      const stops = [graph.node(from), ...(graph.edge(from, to).points?.slice(1, -1) ?? []), graph.node(to)];
      return { ...edge, path: curveThrough(stops.flatMap(crossing).slice(1, -1)) };
    }),
  };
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
