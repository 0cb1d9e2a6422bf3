import type { VNode } from 'preact';
import { CHANGE_KINDS, type ChangeGroup, type ChangeKind, type DiffSide } from '../../../../model/diff.ts';
import type { SubjectKind } from '../../../../model/subject.ts';
import {
  bytesOfGroup,
  countChanges,
  describeCause,
  describeFolded,
  describeSizeChange,
  SINGULAR,
  upgradeTitle,
} from '../../../formats/diff.ts';
import { usePage } from '../page-context.ts';
import { Paged } from '../parts/paged.tsx';
import { WhyLink } from '../parts/why-link.tsx';

const SUBJECTS: Readonly<Partial<Record<ChangeKind, SubjectKind>>> = {
  modules: 'module',
  classes: 'class',
  methods: 'method',
  resources: 'resource',
};

export function Changes(): VNode {
  const { comparison } = usePage();
  if (!comparison) return <p>Write the report with --compare to see what changed since a saved Image.</p>;
  const { older, diff } = comparison;
  return (
    <>
      <p class="muted">
        {diff.changed ? `Since ${older}, by first cause.` : `Nothing has changed since ${older}.`}{' '}
        {describeSizeChange(diff)}
      </p>
      <Side title="Added" sign="+" color="green" lead="because" side={diff.came} />
      <Side title="Removed" sign="-" color="red" lead="was there because" side={diff.went} />
      {diff.upgrade && (
        <p class="muted">
          {[`${upgradeTitle(diff.upgrade)}.`, ...diff.upgrade.differences, describeFolded(diff.upgrade)].join(' ')}
        </p>
      )}
    </>
  );
}

function Side({
  title,
  sign,
  color,
  lead,
  side,
}: {
  title: string;
  sign: string;
  color: string;
  lead: string;
  side: DiffSide;
}): VNode | null {
  const { cwd } = usePage();
  if (side.groups.length === 0) return null;
  return (
    <section aria-label={title}>
      <h2>
        <span class={color}>{title}:</span> {countChanges(side)}
      </h2>
      <Paged items={side.groups} size={20}>
        {(groups) =>
          groups.map((group, index) => (
            <details key={index} open={index === 0}>
              <summary>
                {countChanges(group)}
                <b>{bytesOfGroup(group, sign)}</b> <span class="muted">{lead}</span> {describeCause(group.cause, cwd)}
              </summary>
              <Names group={group} />
            </details>
          ))
        }
      </Paged>
    </section>
  );
}

function Names({ group }: { group: ChangeGroup }): VNode {
  const changes = CHANGE_KINDS.flatMap((kind) => group[kind].map((name) => ({ kind, name, subject: SUBJECTS[kind] })));
  return (
    <Paged items={changes} size={12}>
      {(shown) => (
        <ul class="names">
          {shown.map(({ kind, name, subject }) => (
            <li key={`${kind} ${name}`}>
              <span class="kind">{SINGULAR[kind]}</span>
              {subject ? <WhyLink subject={{ kind: subject, name }} /> : name}
            </li>
          ))}
        </ul>
      )}
    </Paged>
  );
}
