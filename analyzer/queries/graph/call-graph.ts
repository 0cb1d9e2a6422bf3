import { type Image, methodNameOf } from '../../../model/image.ts';
import { readableMethod } from '../../../model/readable.ts';
import { callersOf, callSitesOf } from './calls.ts';
import type { Graph, GraphEdge, GraphNode } from './graph.ts';

export type CallGraph = Graph<GraphNode<'subject' | 'method'>, GraphEdge<'direct' | 'virtual'>>;

/** How many calls to follow from the subject, each way. */
export interface CallDepth {
  readonly callers: number;
  readonly callees: number;
}

/** The subject's methods, those within reach of them, and every call among all these. */
export function callGraph(image: Image, subject: ReadonlySet<number>, depth: CallDepth): CallGraph {
  const calleesOf = (methods: ReadonlySet<number>): Set<number> =>
    new Set([...methods].flatMap((method) => callSitesOf(image, method).flatMap(({ callees }) => callees)));
  const shown = new Set([
    ...within(subject, depth.callers, (methods) => callersOf(image, methods)),
    ...within(subject, depth.callees, calleesOf),
  ]);
  const methods = [...shown].sort((a, b) => a - b);
  const names = new Map(methods.map((method) => [method, methodNameOf(image, image.methods[method])]));

  const nodes = [...names].map(([method, id]) => {
    const { owner, bytes } = image.methods[method];
    const source = image.sources[image.classes[owner].source]?.name ?? '';
    return { id, label: readableMethod(id), kind: subject.has(method) ? 'subject' : 'method', source, bytes } as const;
  });
  const edges = [...names].flatMap(([method, from]) => {
    const kinds = new Map<string, 'direct' | 'virtual'>();
    for (const { kind, callees } of callSitesOf(image, method)) {
      for (const to of callees.flatMap((callee) => names.get(callee) ?? [])) {
        if (kinds.get(to) !== 'direct') kinds.set(to, kind === 'direct' ? kind : 'virtual');
      }
    }
    return [...kinds].map(([to, kind]) => ({ from, to, kind }));
  });
  return { name: 'calls', nodes, edges };
}

function within(
  start: ReadonlySet<number>,
  depth: number,
  next: (methods: ReadonlySet<number>) => ReadonlySet<number>,
): Set<number> {
  const found = new Set(start);
  let frontier = start;
  for (let level = 0; level < depth && frontier.size > 0; level++) {
    frontier = new Set([...next(frontier)].filter((method) => !found.has(method)));
    for (const method of frontier) found.add(method);
  }
  return found;
}
