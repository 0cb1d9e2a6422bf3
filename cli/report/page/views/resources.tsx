import type { VNode } from 'preact';
import { formatPlace, type Place } from '../../../../model/place.ts';
import type { ResourceFact, ResourceRule } from '../../../../model/resource.ts';
import { inModule } from '../../../../model/resource.ts';
import { briefPlace, describeCause, describeMatches } from '../../../formats/resources.ts';
import { unstyled } from '../../../formats/style.ts';
import { count, formatBytes, formatList } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { type Column, Table } from '../parts/table.tsx';
import { WhyLink } from '../parts/why-link.tsx';

function bytesOf({ copies }: ResourceFact): number {
  return copies.reduce((sum, { bytes }) => sum + bytes, 0);
}

export function Resources(): VNode {
  const { image, cwd } = usePage();
  const files = image.resources.filter(({ kind }) => kind === 'file').sort((a, b) => bytesOf(b) - bytesOf(a));
  const rules = image.resourceRules.filter(({ active }) => active).sort((a, b) => b.matches.length - a.matches.length);

  // The place of an argument already shows its pattern, and a pattern that is the name adds nothing.
  const patternAt = (place: Place | undefined, name: string): string | undefined =>
    rules.find((rule) => place?.file && rule.pattern !== name && formatPlace(rule.place) === formatPlace(place))
      ?.pattern;

  const fileColumns: Column<ResourceFact>[] = [
    {
      heading: 'Name',
      class: 'name',
      cell: ({ name, module }) => (
        <WhyLink subject={{ kind: 'resource', name: inModule(module, name) }}>{name}</WhyLink>
      ),
    },
    { heading: 'Size', class: 'number', cell: (file) => formatBytes(bytesOf(file)) },
    {
      heading: 'From',
      class: 'remark',
      cell: ({ copies }) =>
        formatList(
          copies.flatMap(({ source }) => image.sources[source]?.name ?? []),
          1,
        ) || 'the builder',
    },
    {
      heading: 'Rule',
      class: 'remark',
      cell: ({ name, causes: [cause] }) => {
        const pattern = patternAt(cause?.reason.place, name);
        return (
          <>
            {pattern && <code>{pattern} </code>}
            {cause && describeCause(cause, image, cwd)}
          </>
        );
      },
    },
  ];
  const ruleColumns: Column<ResourceRule>[] = [
    {
      heading: 'Pattern',
      class: 'name',
      cell: ({ module, pattern }) => <code>{inModule(module, pattern)}</code>,
    },
    { heading: 'Kind', class: 'remark', cell: ({ kind }) => kind },
    { heading: 'Matches', class: 'remark', cell: (rule) => unstyled(describeMatches(rule)) },
    { heading: 'Written in', class: 'remark', cell: ({ place }) => briefPlace(place, image, cwd) },
  ];
  return (
    <>
      <section>
        <h2>
          {count(files.length, 'resource')}, {formatBytes(files.reduce((sum, file) => sum + bytesOf(file), 0))}
        </h2>
        <Table label="Resources" columns={fileColumns} rows={files} />
      </section>
      {rules.length > 0 && (
        <section>
          <h2>{count(rules.length, 'rule')} in force</h2>
          <Table label="Rules" columns={ruleColumns} rows={rules} />
        </section>
      )}
    </>
  );
}
