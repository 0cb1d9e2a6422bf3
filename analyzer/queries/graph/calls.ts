/** The calls among the steps of an Image. A method is an index into `Image.methods`. */
import { type FactId, factId, factIndex, factKind, NO_FACT } from '../../../model/derivation.ts';
import { type Image, methodNameOf } from '../../../model/image.ts';
import { compareText } from '../../../model/names.ts';
import type { Reason } from '../../../model/reason.ts';
import { graphOf, reasonAt, stepsDeriving } from '../../derivations/graph.ts';
import { perImage } from '../../derivations/per-image.ts';

export interface CallSite {
  readonly line: number;
  /** `saturated`: a virtual call on any instance of its class. All such calls of one method share their callees. */
  readonly kind: 'direct' | 'virtual' | 'saturated';
  /** The method that the call names. Where an Image does not say, as for an inlined call, it is the first callee. */
  readonly target: string;
  readonly callees: readonly number[];
}

const CALLS: ReadonlySet<Reason['kind']> = new Set(['call', 'virtual-call', 'substitution']);

function isCode(fact: FactId): boolean {
  return fact !== NO_FACT && (factKind(fact) === 'method' || factKind(fact) === 'dispatch');
}

function isCall(image: Image, step: number): boolean {
  const { facts, premises } = image.derivations;
  return isCode(facts[step]) && isCode(premises[step]) && CALLS.has(reasonAt(image, step).kind);
}

function callsFrom(image: Image, caller: FactId): number[] {
  return [...graphOf(image).stepsUsing(caller)].filter((step) => isCall(image, step));
}

const dispatchedMethods = perImage((image) =>
  image.derivations.dispatches.map((_, index) => {
    const steps = callsFrom(image, factId('dispatch', index));
    return [...new Set(steps.map((step) => factIndex(image.derivations.facts[step])))];
  }),
);

/** In the order of their lines. */
export function callSitesOf(image: Image, method: number): CallSite[] {
  const { facts, lines, dispatches } = image.derivations;
  const sites = new Map<string, CallSite & { callees: number[] }>();
  for (const step of callsFrom(image, factId('method', method))) {
    const [line, index] = [lines[step], factIndex(facts[step])];
    if (factKind(facts[step]) === 'dispatch') {
      const callees = dispatchedMethods(image)[index];
      sites.set(`${line} any ${index}`, { line, kind: 'saturated', target: dispatches[index], callees });
      continue;
    }
    const callee = image.methods[index];
    const { kind: reason, declaredBy } = reasonAt(image, step);
    const kind = reason === 'virtual-call' ? 'virtual' : 'direct';
    const signature = `${declaredBy ?? ''}#${callee.name}${callee.descriptor}`;
    const key = `${line} ${kind === 'virtual' ? signature : index}`;
    const target = declaredBy ? signature : methodNameOf(image, callee);
    const site = sites.get(key) ?? { line, kind, target, callees: [] };
    // Steps are sorted by fact, so those of one callee with several receivers are adjacent.
    if (site.callees.at(-1) !== index) site.callees.push(index);
    sites.set(key, site);
  }
  return [...sites.values()].sort((a, b) => a.line - b.line || compareText(a.target, b.target));
}

/** The methods that call any of these. */
export function callersOf(image: Image, methods: ReadonlySet<number>): Set<number> {
  const callers = (fact: FactId): FactId[] =>
    stepsDeriving(image, fact)
      .filter((step) => isCall(image, step))
      .map((step) => image.derivations.premises[step]);
  const direct = new Set([...methods].flatMap((method) => callers(factId('method', method))));
  return new Set([...direct].flatMap((fact) => (factKind(fact) === 'dispatch' ? callers(fact) : fact)).map(factIndex));
}

/** For each method that something other than a call makes reachable, the kind of that reason. */
export function uncalledRoots(image: Image): Map<number, Reason['kind']> {
  const roots = new Map<number, Reason['kind']>();
  for (const [step, fact] of image.derivations.facts.entries()) {
    if (!isCode(fact) || isCall(image, step)) continue;
    const { kind } = reasonAt(image, step);
    // The builder's runtime, whose code is not in the Image, makes virtual calls too.
    const methods = factKind(fact) === 'dispatch' ? dispatchedMethods(image)[factIndex(fact)] : [factIndex(fact)];
    for (const method of methods) if (kind === 'entry-point' || !roots.has(method)) roots.set(method, kind);
  }
  return roots;
}
