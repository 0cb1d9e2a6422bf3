import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { chainOfPremise } from '../../../../analyzer/derivations/chain.ts';
import { ownersIn } from '../../../../analyzer/image/owners.ts';
import { append } from '../../../../model/collections.ts';
import { SEVERITIES } from '../../../../model/diagnostic.ts';
import type { Finding } from '../../../../model/finding.ts';
import type { Image } from '../../../../model/image.ts';
import type { Premise } from '../../../../model/reason.ts';
import { formatChain } from '../../../formats/chain.ts';
import { usePage } from '../page-context.ts';
import { DiagnosticList } from './diagnostic.tsx';
import { TerminalText } from './terminal-text.tsx';

/** The gravest first. `own` has the user's warnings, and every error: one in a library stops the user too. */
export function byOwner(image: Image): { own: Finding[]; others: Map<string, Finding[]> } {
  const ownerOf = ownersIn(image);
  const own: Finding[] = [];
  const others = new Map<string, Finding[]>();
  const rank = ({ severity }: Finding): number => SEVERITIES.indexOf(severity);
  for (const finding of image.findings.toSorted((a, b) => rank(a) - rank(b))) {
    const { source, library } = ownerOf(finding);
    if (finding.severity === 'error' || (finding.severity === 'warning' && !library)) own.push(finding);
    else append(others, source && library ? source.name : 'Your build', finding);
  }
  return { own, others };
}

export function FindingList({ findings, size = 20 }: { findings: readonly Finding[]; size?: number }): VNode {
  return (
    <DiagnosticList items={findings} size={size} footer={({ premise }) => premise && <Chain premise={premise} />} />
  );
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
