import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { search } from '../../../../analyzer/queries/search.ts';
import { formatSubject } from '../../../../model/subject.ts';
import { usePage } from '../page-context.ts';

export function SearchBox(): VNode {
  const { image, layer, route, update } = usePage();
  const input = useRef<HTMLInputElement>(null);
  // A plain effect runs after the paint, and would miss a key that is pressed at once.
  useLayoutEffect(() => {
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== '/' || event.target === input.current) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  const explainBest = (event: Event): void => {
    event.preventDefault();
    const text = input.current?.value.trim();
    if (!text) return;
    // With no match, `why` still says that nothing has the name, and suggests others.
    const best = search(image, text, { layer, limit: 1 }).at(0)?.best[0];
    update({ why: best ? formatSubject(best) : text });
  };
  return (
    <search>
      <form onSubmit={explainBest}>
        <input
          ref={input}
          type="search"
          aria-label="Search"
          placeholder="Search for any name, in or out"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={route.search ?? ''}
          onInput={(event) => update({ search: event.currentTarget.value, why: '' })}
        />
      </form>
    </search>
  );
}
