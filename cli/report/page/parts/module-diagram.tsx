import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { ModuleGraph, ModuleStatus } from '../../../../analyzer/queries/graph/module-graph.ts';
import { usePage } from '../page-context.ts';
import { layOutModules } from './module-layout.ts';

export const STATUS_NAMES: Readonly<Record<ModuleStatus, string>> = {
  used: 'used',
  required: 'required only',
  omitted: 'used, yet not in the layer',
  out: 'out',
  absent: 'not found',
  folded: 'folded',
};

/** A graph that does not fit shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.8;

/** The edges of the module under the pointer or in focus stand out. */
export function ModuleDiagram({ graph }: { graph: ModuleGraph }): VNode {
  const { route, hrefTo } = usePage();
  const { width, height, nodes, edges } = useMemo(() => layOutModules(graph), [graph]);
  const [active, setActive] = useState<string>();
  const isFaded = (from: string, to: string): boolean => active !== undefined && active !== from && active !== to;
  return (
    <div class="diagram scrolls">
      <svg
        viewBox={`0 0 ${width} ${height}`}
        style={{ width: `clamp(${SMALLEST_SCALE * width}px, 100%, ${width}px)` }}
        aria-label="Module graph"
      >
        <marker
          id="arrow"
          viewBox="0 0 8 8"
          refX="8"
          refY="4"
          markerUnits="userSpaceOnUse"
          markerWidth="9"
          markerHeight="9"
          orient="auto"
        >
          <path d="M0,0L8,4L0,8z" />
        </marker>
        {edges.map(({ from, to, kind, path }) => (
          <path
            key={`${from} ${to}`}
            d={path}
            class={`edge ${kind} ${isFaded(from, to) ? 'faded' : ''}`}
            marker-end="url(#arrow)"
          />
        ))}
        {nodes.map(({ id, label, kind, x, y, width, height }) => (
          <a
            key={id}
            href={hrefTo(kind === 'folded' ? { jdk: true } : { why: `module:${id}` })}
            class={`module ${kind}`}
            aria-label={`${label}, ${STATUS_NAMES[kind]}`}
            aria-current={route.why === `module:${id}`}
            onPointerEnter={() => setActive(id)}
            onPointerLeave={() => setActive(undefined)}
            onFocus={() => setActive(id)}
            onBlur={() => setActive(undefined)}
          >
            <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx="6" />
            <text x={x} y={y}>
              {label}
            </text>
          </a>
        ))}
      </svg>
    </div>
  );
}
