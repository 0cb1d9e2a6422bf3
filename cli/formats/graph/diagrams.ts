/** Graphs as DOT and Mermaid, which are drawn. Nodes are numbered, so that a name only ever stands in a label. */
import type { CallGraph } from '../../../analyzer/queries/graph/call-graph.ts';
import type { ModuleGraph } from '../../../analyzer/queries/graph/module-graph.ts';
import { renderLine } from '../style.ts';

type Drawn = ModuleGraph | CallGraph;

interface NodeLook {
  readonly fill: string;
  readonly stroke: string;
  readonly dashed?: boolean;
}

const NODES: Readonly<Record<Drawn['nodes'][number]['kind'], NodeLook>> = {
  used: { fill: '#cfe3ff', stroke: '#1f5fbf' },
  required: { fill: '#ffffff', stroke: '#1f5fbf' },
  omitted: { fill: '#ffe9c2', stroke: '#9a5b00', dashed: true },
  out: { fill: '#f3f4f6', stroke: '#858b95', dashed: true },
  absent: { fill: '#ffffff', stroke: '#b3261e', dashed: true },
  folded: { fill: '#e3e5e9', stroke: '#555b66' },
  subject: { fill: '#cfe3ff', stroke: '#1f5fbf' },
  method: { fill: '#ffffff', stroke: '#555b66' },
};

const EDGES: Readonly<Record<Drawn['edges'][number]['kind'], { readonly dot: string; readonly mermaid: string }>> = {
  requires: { dot: '', mermaid: '-->' },
  transitive: { dot: ' [style=bold, label="transitive"]', mermaid: '==>|transitive|' },
  static: { dot: ' [style=dashed, label="static"]', mermaid: '-.->|static|' },
  direct: { dot: '', mermaid: '-->' },
  virtual: { dot: ' [style=dashed]', mermaid: '-.->' },
};

function numbering({ nodes }: Drawn): (id: string) => string {
  const numbers = new Map(nodes.map(({ id }, index) => [id, index]));
  return (id) => `n${numbers.get(id)}`;
}

export function* formatDot(graph: Drawn): Generator<string> {
  const key = numbering(graph);
  // Graphviz reads both backslash escapes and XML entities in a label.
  const quoted = (text: string): string => `"${renderLine(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  yield `digraph ${graph.name} {`;
  yield '  rankdir=LR;';
  yield '  node [shape=box, fontname="Helvetica"];';
  yield '  edge [fontname="Helvetica", fontsize=10];';
  for (const { id, label, kind } of graph.nodes) {
    const { fill, stroke, dashed } = NODES[kind];
    const look = `style="rounded,filled${dashed ? ',dashed' : ''}", fillcolor="${fill}", color="${stroke}"`;
    yield `  ${key(id)} [label=${quoted(label)}, class="${kind}", ${look}];`;
  }
  for (const { from, to, kind } of graph.edges) yield `  ${key(from)} -> ${key(to)}${EDGES[kind].dot};`;
  yield '}';
}

export function* formatMermaid(graph: Drawn): Generator<string> {
  const key = numbering(graph);
  // A label may hold HTML, Markdown and formulas, so all but plain characters become entity codes.
  const quoted = (text: string): string =>
    `"${renderLine(text).replace(/[^\p{L}\p{N} .,()-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
  yield 'flowchart LR';
  for (const { id, label, kind } of graph.nodes) yield `  ${key(id)}[${quoted(label)}]:::${kind}`;
  for (const { from, to, kind } of graph.edges) yield `  ${key(from)} ${EDGES[kind].mermaid} ${key(to)}`;
  for (const kind of new Set(graph.nodes.map((node) => node.kind))) {
    const { fill, stroke, dashed } = NODES[kind];
    yield `  classDef ${kind} fill:${fill},stroke:${stroke},color:#111${dashed ? ',stroke-dasharray:4 3' : ''}`;
  }
}
