import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { isLeaf, type SizeNode, sizeTree } from '../../../../analyzer/queries/size-tree.ts';
import { NO_SIZES } from '../../../../model/size.ts';
import { formatBytes } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { DependencyTable } from '../parts/dependency-table.tsx';
import { type Column, Share, Table } from '../parts/table.tsx';
import { routeInto, Treemap } from '../parts/treemap.tsx';
import { WhyLink } from '../parts/why-link.tsx';

/** The nodes from the root down, as far as the names lead. */
function follow(root: SizeNode, names: readonly string[]): SizeNode[] {
  const trail = [root];
  for (const name of names) {
    const next = trail[trail.length - 1].children().find((child) => child.name === name && !isLeaf(child));
    if (!next) break;
    trail.push(next);
  }
  return trail;
}

export function SizeView(): VNode {
  const { image, route, hrefTo } = usePage();
  const root = useMemo(() => sizeTree(image), [image]);
  const trail = follow(root, route.zoom ?? []);
  const path = trail.slice(1).map(({ name }) => name);
  const node = trail[path.length];
  return (
    <>
      <div class="toolbar">
        <nav class="trail" aria-label="Zoom">
          {trail.map(({ name }, depth) => (
            <a key={depth} href={hrefTo({ zoom: path.slice(0, depth), why: '' })} aria-current={depth === path.length}>
              {name}
            </a>
          ))}
          <span class="muted">{formatBytes(node.bytes)}</span>
        </nav>
        {node.subject && <WhyLink subject={node.subject}>Why is it in?</WhyLink>}
      </div>
      <Treemap node={node} path={path} />
      <p class="muted small">
        {image.sizes
          ? 'Areas are predicted bytes of the executable: machine code, and its share of the image heap.'
          : `Areas are bytes of bytecode. ${NO_SIZES}`}{' '}
        Choose a tile to zoom in.
      </p>
      <Contents key={path.join('/')} node={node} path={path} />
    </>
  );
}

function Contents({ node, path }: { node: SizeNode; path: readonly string[] }): VNode {
  const { image, dependencies, hrefTo } = usePage();
  const children = node.children();
  if (node.kind === 'image' || children.at(0)?.kind === 'source') {
    const inJdk = (source: number): boolean => image.sources[source].kind === 'jdk';
    const wanted = node.kind === 'origin' && inJdk(children[0].source);
    return (
      <section>
        <h2>{wanted ? 'Modules of the JDK' : 'Class path and module path'}</h2>
        {!wanted && <p class="muted">A JAR retains what is reachable elsewhere only through it.</p>}
        <DependencyTable rows={dependencies.filter(({ source }) => inJdk(source) === wanted)} size={50} />
      </section>
    );
  }
  const columns: Column<SizeNode>[] = [
    { heading: 'Name', class: 'name', cell: (child) => <a href={hrefTo(routeInto(child, path))}>{child.name}</a> },
    { heading: 'Kind', class: 'remark', cell: ({ kind }) => kind },
    { heading: image.sizes ? 'Size' : 'Bytecode', class: 'number', cell: ({ bytes }) => formatBytes(bytes) },
    { heading: 'Share', cell: ({ bytes }) => <Share part={bytes} whole={node.bytes} /> },
  ];
  return <Table label="Contents" columns={columns} rows={children} />;
}
