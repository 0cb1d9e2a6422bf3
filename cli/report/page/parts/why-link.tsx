import type { ComponentChildren, VNode } from 'preact';
import { readableMethod } from '../../../../model/readable.ts';
import { formatSubject, type Subject } from '../../../../model/subject.ts';
import { usePage } from '../page-context.ts';

interface Props {
  readonly subject: Subject;
  readonly class?: string;
  /** By default, the subject's name. */
  readonly children?: ComponentChildren;
}

/** Opens the explanation of a subject. */
export function WhyLink({ subject, class: className, children }: Props): VNode {
  const { route, hrefTo } = usePage();
  const why = formatSubject(subject);
  return (
    <a href={hrefTo({ why })} class={className} aria-current={route.why === why}>
      {children ?? (subject.kind === 'method' ? readableMethod(subject.name) : subject.name)}
    </a>
  );
}
