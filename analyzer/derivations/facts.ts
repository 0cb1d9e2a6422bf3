/** From names to the facts of an Image, and back. */
import { type FactId, factId, factIndex, factKind } from '../../model/derivation.ts';
import { type ClassFact, type Image, methodNameOf, type SourceFact } from '../../model/image.ts';
import { classOfName, parseMethod } from '../../model/names.ts';
import type { Premise } from '../../model/reason.ts';
import { graphOf, reasonAt } from './graph.ts';
import { perImage } from './per-image.ts';

export const classIndices = perImage((image) => new Map(image.classes.map(({ name }, index) => [name, index])));

/** Undefined for a class that is not reachable. */
export function classNamed(image: Image, name: string | undefined): ClassFact | undefined {
  return name === undefined ? undefined : image.classes[classIndices(image).get(name) ?? -1];
}

const methodsByOwner = perImage((image) => {
  const methods: number[][] = image.classes.map(() => []);
  for (let index = 0; index < image.methods.length; index++) methods[image.methods[index].owner].push(index);
  return methods;
});

/** The indices of the reachable methods of a class. */
export function methodsOf(image: Image, className: string): readonly number[] {
  return methodsByOwner(image)[classIndices(image).get(className) ?? -1] ?? [];
}

/** A method without a descriptor gives every overload that is reachable. */
export function factsNamed(image: Image, { kind, name }: Pick<Premise, 'kind' | 'name'>): FactId[] {
  if (kind === 'class') {
    const index = classIndices(image).get(name);
    return index === undefined ? [] : [factId('class', index)];
  }
  if (!name.includes('#')) return [];
  const wanted = parseMethod(name);
  return methodsOf(image, wanted.owner)
    .filter((index) => image.methods[index].name === wanted.name)
    .filter((index) => image.methods[index].descriptor.startsWith(wanted.descriptor))
    .map((index) => factId('method', index));
}

export function classFacts(image: Image, test: (type: ClassFact) => boolean): FactId[] {
  const { classes } = image;
  return [...classes.keys()].filter((index) => test(classes[index])).map((index) => factId('class', index));
}

export function nameOfFact(image: Image, fact: FactId): string {
  const [kind, index] = [factKind(fact), factIndex(fact)];
  if (kind === 'dispatch') return image.derivations.dispatches[index];
  return kind === 'method' ? methodNameOf(image, image.methods[index]) : image.classes[index].name;
}

/** A dispatch belongs to no class. */
export function classOfFact(image: Image, fact: FactId): ClassFact | undefined {
  const [kind, index] = [factKind(fact), factIndex(fact)];
  return kind === 'dispatch' ? undefined : image.classes[kind === 'method' ? image.methods[index].owner : index];
}

/** As `classOfFact`, but for a dispatch the class that its callers name. */
export function declaringClassOf(image: Image, fact: FactId): ClassFact | undefined {
  return classOfFact(image, fact) ?? classNamed(image, classOfName(nameOfFact(image, fact)));
}

/** A reachable class and all its supertypes, the nearest first. */
export function supertypesOf(image: Image, className: string): string[] {
  const found = new Set(factsNamed(image, { kind: 'class', name: className }));
  graphOf(image).propagate(found, (step) => {
    if (reasonAt(image, step).kind === 'supertype') found.add(image.derivations.facts[step]);
  });
  return [...found].map((fact) => nameOfFact(image, fact));
}

export function sourceOfFact(image: Image, fact: FactId): SourceFact | undefined {
  return image.sources[classOfFact(image, fact)?.source ?? -1];
}

/** Is it on the class path or the module path? */
export function isApplication(source: SourceFact | undefined): boolean {
  return source !== undefined && source.kind !== 'jdk';
}
