/** The largest savings that the user can act on. The derivations rank them, and a new analysis measures each. */
import { factKind, NO_FACT } from '../../model/derivation.ts';
import type { Finding } from '../../model/finding.ts';
import { type Image, isSynthetic } from '../../model/image.ts';
import { inModule } from '../../model/resource.ts';
import { classOfFact, nameOfFact } from '../derivations/facts.ts';
import { type Loss, lossBetween } from './cut/loss.ts';
import type { AnalyzeWithout } from './cut.ts';
import { stableName } from './stable-name.ts';
import { measureSources, weightOf } from './summary.ts';
import type { Change } from './trim/candidate.ts';
import { callCandidates, homeSourcesOf, jarCandidates } from './trim/code.ts';
import { configurationCandidates } from './trim/configuration.ts';
import { estimatesOf } from './trim/estimates.ts';

export type { Change };

export interface Saving extends Change {
  /** What the executable shrinks by with this change alone. */
  readonly savedBytes: number;
  /** The same by JAR or module, the largest first. */
  readonly shares: readonly { readonly name: string; readonly bytes: number }[];
  readonly loss: Loss;
  readonly lostResources: readonly string[];
  /** Of the program's own classes. */
  readonly lostClasses: readonly string[];
  /** The warnings that the change brings. */
  readonly findings: readonly Finding[];
}

export interface Trim {
  /** The largest first. */
  readonly savings: readonly Saving[];
  /** The changes that were analysed, and that would break the program. */
  readonly rejected: readonly { readonly change: Change; readonly because: string }[];
}

export const SMALLEST_SAVING = 10_000;
const ANALYSES_PER_SAVING = 2;

/** The Image must have sizes. */
export async function findSavings(image: Image, analyzeWithout: AnalyzeWithout, top: number): Promise<Trim> {
  const candidates = [...jarCandidates(image), ...callCandidates(image), ...configurationCandidates(image)];
  const topics = new Set<string>();
  const savings: Saving[] = [];
  const rejected: Trim['rejected'][number][] = [];
  for (const { candidate, bytes } of estimatesOf(image, candidates)) {
    if (savings.length === top || topics.size === top * ANALYSES_PER_SAVING) break;
    if (bytes < SMALLEST_SAVING || topics.has(candidate.topic)) continue;
    topics.add(candidate.topic);
    const { change } = candidate;
    const after = await analyzeWithout(change.removals, change.arguments);
    const saving = savingOf(change, image, after);
    const because = objectionTo(saving, image, after);
    if (because) rejected.push({ change, because });
    else if (saving.savedBytes >= SMALLEST_SAVING) savings.push(saving);
  }
  return { savings: savings.sort((a, b) => b.savedBytes - a.savedBytes), rejected };
}

function savingOf(change: Change, before: Image, after: Image): Saving {
  const lost = (namesIn: (image: Image) => string[]): string[] => {
    const kept = new Set(namesIn(after));
    return namesIn(before).filter((name) => !kept.has(name));
  };
  const home = homeSourcesOf(before);
  const nameOf = ({ id, subject, severity }: Finding): string => `${severity} ${id} ${stableName(subject)}`;
  const known = new Set(before.findings.map(nameOf));
  const [from, to] = [before, after].map((image) => measureSources(image).sizes.map(weightOf));
  const loss = lossBetween(before, after, 'closure');
  return {
    ...change,
    savedBytes: loss.fileBytes ?? 0,
    shares: before.sources
      .map(({ name }, source) => ({ name, bytes: from[source] - to[source] }))
      .filter(({ bytes }) => bytes > 0)
      .sort((a, b) => b.bytes - a.bytes),
    loss,
    lostResources: lost(({ resources }) =>
      resources.flatMap(({ kind, module, name }) => (kind === 'file' ? inModule(module, name) : [])),
    ),
    lostClasses: lost(({ classes }) =>
      classes.flatMap((type) => (home.has(type.source) && !isSynthetic(type) ? type.name : [])),
    ),
    findings: after.findings.filter((finding) => finding.severity !== 'note' && !known.has(nameOf(finding))),
  };
}

function objectionTo({ kind, findings }: Saving, before: Image, after: Image): string | undefined {
  const error = findings.find(({ severity }) => severity === 'error');
  if (error) return error.message;
  if (kind !== 'jar') return undefined;
  // Without a JAR that it needs the program stops early, which would pass for a great saving.
  const kept = ownLinesOf(after);
  const line = [...ownLinesOf(before)].find((each) => !kept.has(each));
  return line && `The program would no longer get to ${line}.`;
}

/** The lines of the program's own code that call or use something. */
function ownLinesOf(image: Image): Set<string> {
  const { premises, lines } = image.derivations;
  const home = homeSourcesOf(image);
  const found = new Set<string>();
  for (const [step, premise] of premises.entries()) {
    const type = premise !== NO_FACT && factKind(premise) === 'method' ? classOfFact(image, premise) : undefined;
    if (!type || isSynthetic(type) || !home.has(type.source)) continue;
    found.add(nameOfFact(image, premise).replace(/\(.*/, lines[step] ? `:${lines[step]}` : ''));
  }
  return found;
}
