import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { ownersIn } from '../../../../analyzer/queries/ownership.ts';
import { chainOfPremise } from '../../../../analyzer/queries/why/chain.ts';
import type { Severity } from '../../../../model/diagnostic.ts';
import type { Finding } from '../../../../model/finding.ts';
import type { Image } from '../../../../model/image.ts';
import type { Premise } from '../../../../model/reason.ts';
import { formatChain } from '../../../formats/chain.ts';
import { count } from '../../../formats/text.ts';
import { usePage } from '../page-context.ts';
import { DiagnosticList } from '../parts/diagnostic.tsx';
import { TerminalText } from '../parts/terminal-text.tsx';

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

/** The gravest first. An error in a library stops the user too, and so counts as the user's own. */
function byOwner(image: Image): { own: Finding[]; libraries: Map<string, Finding[]> } {
  const ownerOf = ownersIn(image);
  const own: Finding[] = [];
  const libraries = new Map<string, Finding[]>();
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  for (const finding of image.findings.toSorted((a, b) => rank(a) - rank(b))) {
    const { source, library } = ownerOf(finding);
    if (!source || !library || finding.severity === 'error') own.push(finding);
    else libraries.set(source.name, [...(libraries.get(source.name) ?? []), finding]);
  }
  return { own, libraries };
}

export function Findings(): VNode {
  const { image } = usePage();
  const { own, libraries } = useMemo(() => byOwner(image), [image]);
  return (
    <>
      <section>
        <h2>To mend in your build</h2>
        {own.length === 0 && <p class="muted">Nothing was found.</p>}
        <FindingList findings={own} />
      </section>
      {libraries.size > 0 && (
        <section>
          <h2>In libraries</h2>
          <p class="muted">Libraries look for absent classes on purpose, so many of these do no harm.</p>
          {[...libraries].map(([name, findings]) => (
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

function FindingList({ findings }: { findings: readonly Finding[] }): VNode {
  return <DiagnosticList items={findings} size={20} footer={({ premise }) => premise && <Chain premise={premise} />} />;
}

/** Worked out only when it is opened. */
function Chain({ premise }: { premise: Premise }): VNode {
  const { image, cwd } = usePage();
  const [open, setOpen] = useState(false);
  return (
    <details class="small" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>How it is reached</summary>
      {open && <TerminalText lines={formatChain(chainOfPremise(image, premise), { cwd })} />}
    </details>
  );
}
