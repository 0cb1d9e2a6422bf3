/** Merges what the edges into a block bring. A phi costs nothing unless something uses it. */
import { AbstractValue, type Edge, PRIMITIVE, type Refinement } from './abstract-value.ts';
import { commonPart, type Refinements } from './refinements.ts';

/** Of input number `index` of each edge. */
export function phiOf(edges: readonly Edge[], index: number): AbstractValue {
  return new AbstractValue().from({ kind: 'phi', edges, index });
}

/** Like `phiOf`, but for edges that are all known: if they bring one value, the result is that value. */
export function mergeInputs(edges: readonly Edge[], index: number): AbstractValue {
  const first = edges[0].inputs[index];
  let isSame = true;
  let nonNull = true;
  for (const { inputs } of edges) {
    const input = inputs[index];
    if (input === PRIMITIVE) return PRIMITIVE;
    isSame &&= input.base === first.base || (input.constant !== undefined && input.constant === first.constant);
    nonNull &&= input.nonNull;
  }
  if (isSame) return nonNull ? first : first.base;
  const phi = phiOf(edges, index);
  phi.nonNull = nonNull;
  return phi;
}

/** Merges one value for each edge, which no phi of the IR does. */
export function mergeValues(edges: readonly Edge[], values: readonly AbstractValue[]): AbstractValue {
  for (let i = 0; i < edges.length; i++) edges[i].inputs.push(values[i]);
  return mergeInputs(edges, edges[0].inputs.length - 1);
}

/** Starts the path after a merge. A value stays refined if every edge has refined it, each perhaps in its own way. */
export function mergeRefinements(refinements: Refinements, edges: readonly Edge[]): void {
  let common = edges[0].refinements;
  for (let i = 1; i < edges.length; i++) common = commonPart(common, edges[i].refinements);
  const subjects = refinedOnAll(edges, common);
  const inputs = subjects.map((): AbstractValue[] => []);
  for (let i = 0; i < edges.length && subjects.length > 0; i++) {
    refinements.switchTo(edges[i].refinements);
    for (let j = 0; j < subjects.length; j++) inputs[j].push(refinements.current(subjects[j]));
  }
  refinements.switchTo(common);
  for (let j = 0; j < subjects.length; j++) {
    const merged = mergeValues(edges, inputs[j]);
    if (merged !== subjects[j]) refinements.add(subjects[j], merged);
  }
}

function refinedOnAll(edges: readonly Edge[], common: Refinement | undefined): AbstractValue[] {
  const subjects: AbstractValue[] = [];
  if (edges.some(({ refinements }) => refinements === common)) return subjects;
  for (let step = edges[0].refinements; step && step !== common; step = step.earlier) {
    const { base } = step;
    if (!subjects.includes(base) && edges.every((edge) => refines(edge, base, common))) subjects.push(base);
  }
  return subjects;
}

function refines({ refinements }: Edge, base: AbstractValue, common: Refinement | undefined): boolean {
  for (let step = refinements; step && step !== common; step = step.earlier) if (step.base === base) return true;
  return false;
}

/** The one array type of all that a value can come from, if there is one. Every edge must be known by now. */
export function arrayTypeOf(array: AbstractValue): string | undefined {
  const sources = new Set([array.base]);
  let common: string | undefined;
  for (const { origin, constant, arrayType } of sources) {
    if (origin?.kind === 'phi') {
      for (const { inputs } of origin.edges) if (origin.index < inputs.length) sources.add(inputs[origin.index].base);
    } else if (constant !== null) {
      if (arrayType === undefined || (common ?? arrayType) !== arrayType) return undefined;
      common = arrayType;
    }
  }
  return common;
}
