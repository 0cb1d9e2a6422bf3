import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { count } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { byOwner, FindingList } from '../parts/finding-list.tsx';

export function Findings(): VNode {
  const { image } = usePage();
  const { own, libraries } = useMemo(() => byOwner(image), [image]);
  return (
    <>
      <section>
        <h2>To fix in your build</h2>
        {own.length === 0 && <p class="muted">Nothing was found.</p>}
        <FindingList findings={own} />
      </section>
      {libraries.size > 0 && (
        <section>
          <h2>In libraries</h2>
          <p class="muted">Libraries look for absent classes on purpose, so many of these do no harm.</p>
          {[...libraries]
            .sort(([, a], [, b]) => b.length - a.length)
            .map(([name, findings]) => (
              <details key={name}>
                <summary>
                  {name} <span class="muted">{count(findings.length, 'finding')}</span>
                </summary>
                <FindingList findings={findings} />
              </details>
            ))}
        </section>
      )}
    </>
  );
}
