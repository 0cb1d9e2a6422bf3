/** Graphs for other programs: GraphML, GEXF and graphology's JSON. All three carry the same attributes. */
import type { SerializedGraph } from 'graphology-types';
import type { Graph } from '../../../analyzer/queries/graph/graph.ts';
import { printable } from '../style.ts';
import { escapeXml } from '../xml.ts';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const NODE_ATTRIBUTES = [
  ['kind', 'string'],
  ['source', 'string'],
  ['bytes', 'long'],
] as const;

export function* formatGraphml({ name, nodes, edges }: Graph): Generator<string> {
  const attributes = [['label', 'string'] as const, ...NODE_ATTRIBUTES];
  yield DECLARATION;
  yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">';
  for (const [key, type] of attributes) yield `  <key id="${key}" for="node" attr.name="${key}" attr.type="${type}"/>`;
  yield '  <key id="edge-kind" for="edge" attr.name="kind" attr.type="string"/>';
  yield `  <graph id="${name}" edgedefault="directed">`;
  for (const node of nodes) {
    const data = attributes.map(([key]) => `<data key="${key}">${escapeXml(String(node[key]))}</data>`);
    yield `    <node id="${escapeXml(node.id)}">${data.join('')}</node>`;
  }
  for (const { from, to, kind } of edges) {
    yield `    <edge source="${escapeXml(from)}" target="${escapeXml(to)}"><data key="edge-kind">${kind}</data></edge>`;
  }
  yield '  </graph>';
  yield '</graphml>';
}

export function* formatGexf({ nodes, edges }: Graph): Generator<string> {
  yield DECLARATION;
  yield '<gexf xmlns="http://gexf.net/1.3" version="1.3">';
  yield '  <graph defaultedgetype="directed">';
  yield '    <attributes class="node">';
  for (const [key, type] of NODE_ATTRIBUTES) yield `      <attribute id="${key}" title="${key}" type="${type}"/>`;
  yield '    </attributes>';
  yield '    <nodes>';
  for (const node of nodes) {
    const values = NODE_ATTRIBUTES.map(([key]) => `<attvalue for="${key}" value="${escapeXml(String(node[key]))}"/>`);
    const identity = `id="${escapeXml(node.id)}" label="${escapeXml(node.label)}"`;
    yield `      <node ${identity}><attvalues>${values.join('')}</attvalues></node>`;
  }
  yield '    </nodes>';
  yield '    <edges>';
  for (const [id, { from, to, kind }] of edges.entries()) {
    yield `      <edge id="${id}" source="${escapeXml(from)}" target="${escapeXml(to)}" kind="${kind}" label="${kind}"/>`;
  }
  yield '    </edges>';
  yield '  </graph>';
  yield '</gexf>';
}

/** What `Graph.from` of graphology reads. */
export function formatGraphology({ name, nodes, edges }: Graph): string[] {
  const document: SerializedGraph = {
    options: { type: 'directed', multi: false, allowSelfLoops: true },
    attributes: { name },
    nodes: nodes.map(({ id, label, kind, source, bytes }) => ({ key: id, attributes: { label, kind, source, bytes } })),
    edges: edges.map(({ from, to, kind }) => ({ source: from, target: to, attributes: { kind } })),
  };
  // What `printable` writes is a JSON escape too.
  return [printable(JSON.stringify(document))];
}
