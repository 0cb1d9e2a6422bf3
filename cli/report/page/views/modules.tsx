import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import {
  foldJdk,
  type ModuleGraph,
  moduleGraph,
  REQUIRES_KINDS,
  withoutBaseEdges,
} from '../../../../analyzer/queries/graph/module-graph.ts';
import { LAYER_POLICIES, type LayerPolicy } from '../../../../model/module.ts';
import { usePage } from '../page-context.ts';
import { ModuleChips, OmissionNotice } from '../parts/module-chips.tsx';
import { ModuleDiagram, STATUS_NAMES } from '../parts/module-diagram.tsx';

const POLICIES: Readonly<Record<LayerPolicy, string>> = {
  closure: 'The modules that are used, and all that they require.',
  reachable: 'Only the modules that are used.',
  jvm: 'What the java launcher resolves, service providers included.',
  graalvm: 'What GraalVM builds: ModuleLayer.boot() in your binary.',
};

export function Modules(): VNode {
  const { image, layer, route } = usePage();
  const whole = useMemo(() => withoutBaseEdges(moduleGraph(image, layer)), [image, layer]);
  const { drawn, loose } = useMemo(() => splitLoose(route.jdk ? whole : foldJdk(whole)), [whole, route.jdk]);
  const jdk = whole.nodes.filter((node) => node.jdk && node.kind !== 'out');
  const hasModulePath = whole.nodes.some((node) => !node.jdk);
  return (
    <>
      <Controls />
      <OmissionNotice />
      {!hasModulePath && (
        <p>Nothing is on the module path. The class path is the unnamed module, which reads all others.</p>
      )}
      <Legend nodes={whole.nodes} edges={drawn.edges} />
      {drawn.nodes.length > 0 && <ModuleDiagram graph={drawn} />}
      {loose.length > 0 && (
        <section>
          <h2>Not in the graph</h2>
          <p class="muted">Edges to java.base are not drawn, and these modules have no other.</p>
          <ModuleChips nodes={loose} />
        </section>
      )}
      {!route.jdk && (
        <details open={!hasModulePath}>
          <summary>Modules of the JDK ({jdk.length})</summary>
          <ModuleChips nodes={jdk} />
        </details>
      )}
    </>
  );
}

/** A module with no edge would only make the drawing longer. */
function splitLoose(graph: ModuleGraph): { drawn: ModuleGraph; loose: ModuleGraph['nodes'] } {
  const linked = new Set(graph.edges.flatMap(({ from, to }) => [from, to]));
  return {
    drawn: { ...graph, nodes: graph.nodes.filter(({ id }) => linked.has(id)) },
    loose: graph.nodes.filter(({ id, kind }) => !linked.has(id) && kind !== 'folded'),
  };
}

function Controls(): VNode {
  const { layer, route, update } = usePage();
  return (
    <div class="toolbar">
      <div class="switch" role="radiogroup" aria-label="Layer policy">
        {LAYER_POLICIES.map((policy) => (
          <label key={policy}>
            <input type="radio" name="layer" checked={policy === layer} onChange={() => update({ layer: policy })} />
            {policy}
          </label>
        ))}
      </div>
      <span class="muted grows">{POLICIES[layer]}</span>
      <label>
        <input type="checkbox" checked={route.jdk} onChange={() => update({ jdk: !route.jdk })} /> Unfold the JDK
      </label>
    </div>
  );
}

/** Names only what is on the screen. */
function Legend({ nodes, edges }: Pick<ModuleGraph, 'nodes' | 'edges'>): VNode {
  return (
    <ul class="legend" aria-label="Legend">
      {Object.entries(STATUS_NAMES)
        .filter(([status]) => nodes.some(({ kind }) => kind === status))
        .map(([status, name]) => (
          <li key={status}>
            <span class={`module ${status}`} /> {name}
          </li>
        ))}
      {REQUIRES_KINDS.filter((kind) => edges.some((edge) => edge.kind === kind)).map((kind) => (
        <li key={kind}>
          <svg width="28" height="8" aria-hidden="true">
            <path d="M0,4H28" class={`edge ${kind}`} />
          </svg>
          {kind === 'requires' ? kind : `requires ${kind}`}
        </li>
      ))}
      <li>Choose a module to see why.</li>
    </ul>
  );
}
