import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { why } from '../../../../analyzer/queries/why.ts';
import { formatSubject } from '../../../../model/subject.ts';
import { formatExplanation } from '../../../formats/why.ts';
import { usePage } from '../page-context.ts';
import { Paged } from './paged.tsx';
import { TerminalText } from './terminal-text.tsx';
import { useSize } from './use-size.ts';
import { WhyLink } from './why-link.tsx';

/** In pixels, of the font that `.terminal` has. */
const CHARACTER_WIDTH = 8;

/** The answer of `preimage why`, below whatever view is open. It takes the focus, and gives it back when it closes. */
export function ExplanationPanel({ subject }: { subject: string }): VNode {
  const { route, complete, update } = usePage();
  const panel = useRef<HTMLElement>(null);
  // The focus moves before the paint, so that the next key goes to what is seen.
  useLayoutEffect(() => {
    const opener = document.activeElement;
    panel.current?.focus();
    return () => {
      const focus = document.activeElement;
      const movedOn = focus !== document.body && !focus?.closest('aside');
      if (!movedOn && (opener instanceof HTMLElement || opener instanceof SVGElement)) opener.focus();
    };
  }, [subject]);

  const close = (): void => update({ why: '' });
  const closeOnEscape = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') close();
  };
  return (
    <aside ref={panel} aria-label="Explanation" tabIndex={-1} onKeyDown={closeOnEscape}>
      <div class="toolbar">
        <h2>
          <span class="muted">why</span> {subject}
        </h2>
        <label>
          <input type="checkbox" checked={route.full} onChange={() => update({ full: !route.full })} /> Every step
          (--full)
        </label>
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
      {complete ? <Answer subject={subject} /> : <p class="muted">Unpacking…</p>}
    </aside>
  );
}

function Answer({ subject }: { subject: string }): VNode {
  const { image, layer, cwd, route } = usePage();
  const [ref, { width }] = useSize();
  const explanation = useMemo(() => why(image, subject, { layer }), [image, subject, layer]);
  const format = { cwd, full: route.full, columns: Math.floor(width / CHARACTER_WIDTH) };
  const { suggestions } = explanation;
  return (
    <div class="answer" key={subject}>
      <div ref={ref}>
        <TerminalText lines={formatExplanation({ ...explanation, suggestions: [] }, format)} />
      </div>
      {suggestions.length > 0 && <p>Did you mean:</p>}
      <Paged items={suggestions} size={12}>
        {(shown) => (
          <ul class="names">
            {shown.map((suggestion) => (
              <li key={formatSubject(suggestion)}>
                <WhyLink subject={suggestion}>{formatSubject(suggestion)}</WhyLink>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </div>
  );
}
