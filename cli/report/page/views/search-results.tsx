import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type Matches, search } from '../../../../analyzer/queries/search.ts';
import { parseSubject } from '../../../../analyzer/queries/subjects/resolve.ts';
import type { SubjectKind } from '../../../../model/subject.ts';
import { formatNumber } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { WhyLink } from '../parts/why-link.tsx';

const HEADINGS: Readonly<Record<SubjectKind, string>> = {
  module: 'Modules',
  package: 'Packages',
  class: 'Classes',
  method: 'Methods',
  resource: 'Resources',
  jar: 'JARs',
};
const SHOWN = { ofEachKind: 6, ofOneKind: 300 };
/** In milliseconds. A first letter matches most of a large image, so the search waits for the next. */
const TYPING_PAUSE = 120;

function useSettled(text: string): string | undefined {
  const [settled, setSettled] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

export function SearchResults(): VNode {
  const { route, complete } = usePage();
  const text = useSettled(route.search ?? '');
  return complete && text ? <Results text={text} /> : <p class="muted">Searching…</p>;
}

function Results({ text }: { text: string }): VNode {
  const { image, layer, hrefTo } = usePage();
  const { kind, name } = parseSubject(text);
  const limit = kind ? SHOWN.ofOneKind : SHOWN.ofEachKind;
  const results = useMemo(() => search(image, text, { layer, limit }), [image, text, layer, limit]);
  if (results.length === 0) {
    return (
      <p>
        No name has “{name}” in it. <a href={hrefTo({ why: text })}>Look for a near one</a>
      </p>
    );
  }
  return (
    <>
      {results.map((matches) => (
        <section key={matches.kind} aria-label={HEADINGS[matches.kind]}>
          <h2>
            {HEADINGS[matches.kind]} <span class="count">{formatNumber(matches.total)}</span>
          </h2>
          <MatchList matches={matches} />
          {!kind && matches.total > limit && (
            <a class="small" href={hrefTo({ search: `${matches.kind}:${name}` })}>
              Show more
            </a>
          )}
        </section>
      ))}
    </>
  );
}

function MatchList({ matches }: { matches: Matches }): VNode {
  const { sources } = usePage().image;
  return (
    <ul class="names">
      {matches.best.map((match) => (
        <li key={match.name}>
          <span class={`status ${match.status}`}>{match.status}</span>
          <WhyLink subject={match} />
          {sources[match.source]?.name !== match.name && <span class="muted small">{sources[match.source]?.name}</span>}
        </li>
      ))}
    </ul>
  );
}
