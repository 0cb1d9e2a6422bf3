import { type HierarchyRectangularNode, hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import type { ComponentChildren, VNode } from 'preact';
import { isLeaf, type SizeNode } from '../../../../analyzer/queries/size-tree.ts';
import { formatSubject } from '../../../../model/subject.ts';
import { formatBytes } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import type { Route } from '../route.ts';
import { type Size, useSize } from './use-size.ts';

/** In pixels. */
const TITLE = 22;
const BORDER = 3;
const SMALLEST = { tile: 3, label: 40, size: 58, parent: 84, titleWithSize: 180 };
const LEVELS = 2;
/** Turning by this many degrees for each JAR keeps any few hues far apart. */
const GOLDEN_ANGLE = 137.5;

interface Props {
  readonly node: SizeNode;
  /** The way to the node. */
  readonly path: readonly string[];
}

/** A leaf has nothing to zoom into. It is explained instead, or its parent is shown. */
export function routeInto(node: SizeNode, parentPath: readonly string[]): Route {
  if (!isLeaf(node)) return { zoom: [...parentPath, node.name], why: '' };
  return node.subject ? { why: formatSubject(node.subject) } : { zoom: parentPath, why: '' };
}

export function Treemap(props: Props): VNode {
  const [ref, size] = useSize();
  return (
    <div ref={ref} class="treemap">
      <Tiles {...props} size={size} level={1} />
    </div>
  );
}

/** One level at a time, so that each tile can decide by its own size whether to show what is in it. */
function layOut(parent: SizeNode, { width, height }: Size): HierarchyRectangularNode<SizeNode>[] {
  const root = hierarchy(parent, (node) => (node === parent ? node.children() : undefined));
  root.sum((node) => (node === parent ? 0 : node.bytes));
  const layout = treemap<SizeNode>().tile(treemapSquarify.ratio(1)).size([width, height]).paddingInner(2).round(true);
  return (layout(root).children ?? []).filter(({ x0, x1, y0, y1 }) => Math.min(x1 - x0, y1 - y0) >= SMALLEST.tile);
}

/** Lets a name wrap after a dot or a hyphen, and between the words of camel case. */
function withBreaks(name: string): ComponentChildren {
  return name
    .split(/(?<=[.$(-])|(?<=[a-z])(?=[A-Z])/)
    .flatMap((part, index) => (index === 0 ? part : [<wbr key={index} />, part]));
}

function Tiles({ node: parent, path, size, level }: Props & { size: Size; level: number }): VNode {
  const { dependencies, hrefTo } = usePage();
  const hueOf = ({ source }: SizeNode): number | undefined =>
    source < 0 ? undefined : 250 + GOLDEN_ANGLE * dependencies.findIndex((each) => each.source === source);

  const tiles = layOut(parent, size).map(({ data: node, x0, x1, y0, y1 }, index) => {
    const [width, height] = [x1 - x0, y1 - y0];
    const open = level < LEVELS && !isLeaf(node) && Math.min(width, height) >= SMALLEST.parent;
    const inner = { width: width - 2 * BORDER, height: height - TITLE - BORDER };
    const label = node.label ?? node.name;
    const title = `${node.name}, ${formatBytes(node.bytes)}`;
    return (
      <div
        key={index}
        class={`tile level-${level} ${open ? 'open' : ''} ${node.source < 0 ? 'grey' : ''}`}
        style={{ left: `${x0}px`, top: `${y0}px`, width: `${width}px`, height: `${height}px`, '--hue': hueOf(node) }}
      >
        <a href={hrefTo(routeInto(node, path))} title={title} aria-label={title} tabIndex={level > 1 ? -1 : undefined}>
          {width >= SMALLEST.label && height >= TITLE && (
            <>
              <span>{open || height < 3 * TITLE ? label : withBreaks(label)}</span>
              {(open ? width >= SMALLEST.titleWithSize : width >= SMALLEST.size && height >= 2 * TITLE) && (
                <small>{formatBytes(node.bytes)}</small>
              )}
            </>
          )}
        </a>
        {open && (
          <div class="inside" style={{ left: `${BORDER}px`, top: `${TITLE}px` }}>
            <Tiles node={node} path={[...path, node.name]} size={inner} level={level + 1} />
          </div>
        )}
      </div>
    );
  });
  return <>{tiles}</>;
}
