import type { VNode } from 'preact';
import { viewLayer } from '../../../../analyzer/image/layer-view.ts';
import type { ModuleNode } from '../../../../analyzer/queries/graph/module-graph.ts';
import { unstyled } from '../../../formats/style.ts';
import { formatOmission } from '../../../formats/summary.ts';
import { usePage } from '../page-context.ts';
import { STATUS_NAMES } from './module-diagram.tsx';
import { WhyLink } from './why-link.tsx';

const ORDER = Object.keys(STATUS_NAMES);

export function ModuleChips({ nodes }: { nodes: readonly ModuleNode[] }): VNode {
  return (
    <ul class="chips">
      {nodes
        .toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
        .map(({ id, kind }) => (
          <li key={id} title={STATUS_NAMES[kind]}>
            <WhyLink subject={{ kind: 'module', name: id }} class={`module ${kind}`} />
          </li>
        ))}
    </ul>
  );
}

/** Says where the user's binary will have a smaller layer than its code needs. */
export function OmissionNotice(): VNode | null {
  const { image, layer } = usePage();
  const lines = formatOmission(viewLayer(image, layer), Number.POSITIVE_INFINITY);
  return lines.length === 0 ? null : <p class="notice">{lines.map(unstyled).join('\n')}</p>;
}
