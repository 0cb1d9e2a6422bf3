import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Size, type Summary, summarize } from '../../../../analyzer/queries/summary.ts';
import { readableMethod } from '../../../../model/readable.ts';
import { NO_SIZES } from '../../../../model/size.ts';
import { unstyled } from '../../../formats/style.ts';
import { describeError, formatSeverities } from '../../../formats/summary.ts';
import { count, formatBytes, formatList, formatNumber } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { byteColumns, DependencyTable } from '../parts/dependency-table.tsx';
import { DiagnosticList } from '../parts/diagnostic.tsx';
import { byOwner, FindingList } from '../parts/finding-list.tsx';
import { type Column, Table } from '../parts/table.tsx';
import type { View } from '../route.ts';

export function Overview(): VNode {
  const { image, layer, dependencies } = usePage();
  const summary = useMemo(() => summarize(image, layer), [image, layer]);
  const { own } = useMemo(() => byOwner(image), [image]);
  const columns: Column<Size & { name: string }>[] = [
    { heading: 'From', cell: ({ name }) => name },
    ...byteColumns(image),
    { heading: 'Resources', class: 'number', cell: ({ resourceBytes }) => formatBytes(resourceBytes) },
    { heading: 'Classes', class: 'number', cell: ({ classes }) => formatNumber(classes) },
    { heading: 'Methods', class: 'number', cell: ({ methods }) => formatNumber(methods) },
  ];
  const sizes = [
    { name: 'Application', ...summary.application },
    { name: 'JDK', ...summary.jdk },
    { name: 'GraalVM runtime', ...summary.builder },
  ];
  return (
    <>
      <Figures summary={summary} />
      <div class="columns">
        <section>
          <h2>Inputs</h2>
          <Inputs />
        </section>
        <section>
          <h2>What the image will hold</h2>
          <Table label="Counts" columns={columns} rows={sizes.filter(({ classes }) => classes > 0)} />
          <p class="muted small">{image.sizes ? `Sizes are for ${image.sizes.basis.fittedFor}.` : NO_SIZES}</p>
          {image.sizes?.basis.caveats.map((caveat) => (
            <p key={caveat} class="yellow small">
              {caveat}
            </p>
          ))}
        </section>
      </div>
      {own.length > 0 && (
        <section>
          <h2>To fix in your build</h2>
          <FindingList findings={own} size={2} />
        </section>
      )}
      <section>
        <h2>Class path and module path</h2>
        <DependencyTable rows={dependencies.filter(({ source }) => image.sources[source].kind !== 'jdk')} size={8} />
      </section>
      <section>
        <h2>What the prediction does not cover</h2>
        {image.gaps.length === 0 && <p class="muted">No gap is known for these inputs.</p>}
        <DiagnosticList items={image.gaps} />
      </section>
      {image.warnings.length > 0 && (
        <section>
          <h2>Remarks on the inputs</h2>
          <DiagnosticList items={image.warnings} />
        </section>
      )}
    </>
  );
}

function Figures({ summary: { total, layer, findings } }: { summary: Summary }): VNode {
  const { image, hrefTo } = usePage();
  const figures: readonly (readonly [View, string, string])[] = [
    [
      'size',
      image.sizes
        ? `${formatBytes(image.sizes.fileBytes)} ${describeError(image.sizes.basis)}`
        : `${formatBytes(total.bytecodeBytes)} of bytecode`,
      `${count(total.classes, 'class', 'classes')}, ${count(total.methods, 'method')}`,
    ],
    [
      'modules',
      count(layer.application.length + layer.jdk.length, 'module'),
      `in the ${layer.policy} layer, ${layer.jdk.length} from the JDK`,
    ],
    [
      'resources',
      count(image.resources.filter(({ kind }) => kind === 'file').length, 'resource'),
      formatBytes(total.resourceBytes),
    ],
    ['findings', count(image.findings.length, 'finding'), unstyled(formatSeverities(findings)) || 'nothing to fix'],
  ];
  return (
    <div class="figures">
      {figures.map(([view, figure, remark]) => (
        <a key={view} href={hrefTo({ view, why: '' })}>
          <b>{figure}</b> <span class="muted">{remark}</span>
        </a>
      ))}
    </div>
  );
}

function Inputs(): VNode {
  const { entryPoints, jdk, profile, arguments: args } = usePage().image.build;
  const approximate = Number.parseInt(jdk.version, 10) !== profile.jdk;
  return (
    <dl>
      <dt>{entryPoints.length > 1 ? 'Entry points' : 'Entry point'}</dt>
      <dd>
        {formatList(
          entryPoints.map((name) => (name.includes('#') ? readableMethod(name) : name)),
          3,
        ) || 'none'}
      </dd>
      <dt>JDK</dt>
      <dd>
        {jdk.version} <span class="muted">at {jdk.home}</span>
      </dd>
      <dt>Builder profile</dt>
      <dd>
        GraalVM {profile.builder}
        {approximate && <span class="yellow">, which runs on JDK {profile.jdk}: the JDK's share is approximate</span>}
      </dd>
      <dt>Arguments</dt>
      <dd>
        <pre class="snippet arguments">{args.join(' ')}</pre>
      </dd>
    </dl>
  );
}
