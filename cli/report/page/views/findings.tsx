import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Finding } from '../../../../model/finding.ts';
import { unstyled } from '../../../formats/style.ts';
import { formatSeverities } from '../../../formats/summary.ts';
import { usePage } from '../page-context.ts';
import { byOwner, FindingList } from '../parts/finding-list.tsx';

function warningsIn(findings: readonly Finding[]): number {
  return findings.filter(({ severity }) => severity === 'warning').length;
}

function describe(findings: readonly Finding[]): string {
  const warning = warningsIn(findings);
  return unstyled(formatSeverities({ error: 0, warning, note: findings.length - warning }));
}

export function Findings(): VNode {
  const { image } = usePage();
  const { own, others } = useMemo(() => byOwner(image), [image]);
  return (
    <>
      <section>
        <h2>To fix in your build</h2>
        {own.length === 0 && <p class="muted">There is no error, and no warning about your own code.</p>}
        <FindingList findings={own} />
      </section>
      {others.size > 0 && (
        <section>
          <h2>Warnings in libraries, and notes</h2>
          <p class="muted">Libraries look for absent classes on purpose, so many of these do no harm.</p>
          {[...others]
            .sort(([, a], [, b]) => warningsIn(b) - warningsIn(a) || b.length - a.length)
            .map(([name, findings]) => (
              <details key={name}>
                <summary>
                  {name} <span class="muted">{describe(findings)}</span>
                </summary>
                <FindingList findings={findings} />
              </details>
            ))}
        </section>
      )}
    </>
  );
}
