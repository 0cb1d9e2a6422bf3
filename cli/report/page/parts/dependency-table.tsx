import type { VNode } from 'preact';
import type { Retained } from '../../../../analyzer/derivations/retained.ts';
import type { Dependency } from '../../../../analyzer/queries/dependencies.ts';
import { subjectOfSource } from '../../../../analyzer/queries/subjects/resolve.ts';
import type { Size } from '../../../../analyzer/queries/summary.ts';
import type { Image } from '../../../../model/image.ts';
import { formatBytes, formatList, formatNumber } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { type Column, Share, Table } from './table.tsx';
import { WhyLink } from './why-link.tsx';

export function byteColumns({ sizes }: Image): Column<Size>[] {
  const column = (heading: string, measure: keyof Size): Column<Size> => ({
    heading,
    class: 'number',
    cell: (size) => formatBytes(size[measure] ?? 0),
  });
  return sizes ? [column('Size', 'fileBytes'), column('Code', 'codeBytes')] : [column('Bytecode', 'bytecodeBytes')];
}

export function DependencyTable({ rows, size }: { rows: readonly Dependency[]; size?: number }): VNode {
  const { image } = usePage();
  const columns: Column<Dependency>[] = [
    {
      heading: 'JAR or module',
      class: 'name',
      cell: ({ source }) => <WhyLink subject={subjectOfSource(image, image.sources[source])} />,
    },
    ...byteColumns(image),
    {
      heading: 'Classes',
      class: 'number',
      cell: ({ classes, allClasses }) => (
        <>
          {formatNumber(classes)} <span class="muted">of {formatNumber(allClasses)}</span>
        </>
      ),
    },
    { heading: 'Used', cell: ({ classes, allClasses }) => <Share part={classes} whole={allClasses} /> },
    { heading: 'Retains', cell: ({ retained }) => retained && <RetainedCell retained={retained} /> },
  ];
  const shown = rows.some(({ retained }) => retained) ? columns : columns.slice(0, -1);
  return <Table label="Dependencies" columns={shown} rows={rows} size={size} />;
}

function RetainedCell({ retained }: { retained: Retained }): VNode {
  const { image } = usePage();
  if (retained.length === 0) return <span class="muted">nothing else</span>;
  const names = retained.map(({ source }) => image.sources[source]?.name ?? 'the GraalVM runtime');
  const details = retained.map(({ bytes }, index) => `${formatBytes(bytes)} of ${names[index]}`);
  return (
    <span class="retained" title={details.join('\n')}>
      {formatBytes(retained.reduce((sum, { bytes }) => sum + bytes, 0))}{' '}
      <span class="muted">in {formatList(names, 1)}</span>
    </span>
  );
}
