/**
 * Traces each fact that is new in an image back to the step that first adds something: one whose premises the other
 * image holds too. A change in the user's code also opens branches in code that was there before, so the search spreads
 * from configuration and the user's code first, then from libraries, and leaves to the JDK only what remains.
 */

import { type FactId, factKind, NO_FACT } from '../../../model/derivation.ts';
import type { FirstCause } from '../../../model/diff.ts';
import type { Image } from '../../../model/image.ts';
import { classOfName } from '../../../model/names.ts';
import type { Cause, Premise, Reason } from '../../../model/reason.ts';
import { Closure } from '../../derivations/closure.ts';
import { entryAt } from '../../derivations/entries.ts';
import { classOfFact, nameOfFact } from '../../derivations/facts.ts';
import { graphOf } from '../../derivations/graph.ts';
import { librariesOf } from '../../image/owners.ts';

const WITHIN_JDK: FirstCause = { description: 'other paths are taken within the JDK' };

const VERBS: Partial<Record<Reason['kind'], string>> = {
  call: 'calls',
  'virtual-call': 'calls',
  allocation: 'makes',
  reference: 'refers to',
  declaration: 'belongs to',
  supertype: 'extends',
  initializer: 'is initialized by',
  heap: 'reads a field that holds',
  folded: 'looks up',
  service: 'is provided by',
};
const ROOTS: Partial<Record<Reason['kind'], string>> = {
  'entry-point': 'an entry point leads to',
  option: 'an option adds',
  metadata: 'metadata registers',
  service: 'a service is provided by',
  floor: 'every image holds',
};

export interface FirstCauses {
  ofFact(fact: FactId): FirstCause | undefined;
  /** For something that is not a fact of the call graph, such as a resource. Equal causes give the same object. */
  of(cause: Cause, name: string): FirstCause;
}

export function firstCauses(image: Image, isNew: (fact: FactId) => boolean): FirstCauses {
  const { facts, premises, receivers, reasons, reasonTable, lines } = image.derivations;
  const libraries = librariesOf(image);
  const sourceFiles = new Map(image.classes.map(({ name, sourceFile }) => [name, sourceFile]));
  const shared = new Map<string, FirstCause>();
  const causes = new Map<FactId, FirstCause>();

  function of({ reason, premise }: Cause, name: string): FirstCause {
    const code = reason.place ? undefined : premise;
    const entry = entryAt(image, reason.place);
    const key = JSON.stringify(reason.place ?? (code ? [code.name, code.line] : [reason.kind, reason.detail]));
    const cause = shared.get(key) ?? {
      description: describe(reason, code, entry?.isType ? entry.name : name),
      place: reason.place,
    };
    shared.set(key, cause);
    return cause;
  }

  function describe(reason: Reason, premise: Premise | undefined, name: string): string {
    const target = withoutDescriptor(name);
    if (!premise)
      return `${ROOTS[entryAt(image, reason.place)?.isType ? 'metadata' : reason.kind] ?? `${reason.detail ?? 'the builder'}, which adds`} ${target}`;
    const file = sourceFiles.get(classOfName(premise.name));
    const line = file && premise.line ? ` (${file}:${premise.line})` : '';
    return `${withoutDescriptor(premise.name)}${line} ${VERBS[reason.kind] ?? 'brings in'} ${target}`;
  }

  function tierOf(step: number): number {
    const reason = reasonTable[reasons[step]];
    if (reason.place || (premises[step] === NO_FACT && reason.kind !== 'floor')) return 0;
    const source =
      premises[step] === NO_FACT ? undefined : image.sources[classOfFact(image, premises[step])?.source ?? -1];
    return !source || source.kind === 'jdk' ? 2 : Number(libraries.has(source));
  }

  const isOld = (fact: FactId): boolean => fact === NO_FACT || !isNew(fact);
  const closure: Closure = new Closure(
    graphOf(image),
    (step) => isNew(facts[step]) && [premises[step], receivers[step]].every((it) => isOld(it) || closure.holds(it)),
  );
  const seeds: number[][] = [[], [], []];
  for (let step = 0; step < facts.length; step++) {
    if (isNew(facts[step]) && isOld(premises[step]) && isOld(receivers[step])) seeds[tierOf(step)].push(step);
  }

  function causeAt(step: number): FirstCause {
    const premise = premises[step] === NO_FACT ? undefined : premiseOf(image, premises[step], lines[step]);
    const name = classOfFact(image, facts[step])?.generated === 'lambda' ? 'a lambda' : nameOfFact(image, facts[step]);
    return tierOf(step) === 2 ? WITHIN_JDK : of({ reason: reasonTable[reasons[step]], premise }, name);
  }

  for (const steps of seeds) {
    // A line is best described by what it calls, so methods come before the classes that it names.
    steps.sort((a, b) => rankOf(facts[a]) - rankOf(facts[b])).forEach(closure.offer);
    closure.propagate();
  }
  for (const fact of closure.facts) {
    const step = closure.stepTo(fact);
    // A virtual call that many share is a poor cause, where the receiver is new too.
    const isShared = premises[step] !== NO_FACT && factKind(premises[step]) === 'dispatch';
    const [first, second] = isShared ? [receivers, premises] : [premises, receivers];
    causes.set(fact, causes.get(first[step]) ?? causes.get(second[step]) ?? causeAt(step));
  }
  return { ofFact: (fact) => causes.get(fact), of };
}

function premiseOf(image: Image, fact: FactId, line: number): Premise {
  const name = nameOfFact(image, fact);
  return { kind: name.includes('#') ? 'method' : 'class', name, line };
}

function rankOf(fact: FactId): number {
  return ['method', 'instance', 'dispatch', 'class'].indexOf(factKind(fact));
}

function withoutDescriptor(name: string): string {
  return name.includes('#') ? name.replace(/\(.*/, '') : name;
}
