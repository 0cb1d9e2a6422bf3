/** What of a subject is in the image. None of this needs the derivations or the misses. */
import type { FactId } from '../../../model/derivation.ts';
import { type Image, moduleOf } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { ResourceFact } from '../../../model/resource.ts';
import { isIncluded } from '../../../model/resource.ts';
import type { Subject } from '../../../model/subject.ts';
import { classFacts, factsNamed, isApplication } from '../../derivations/facts.ts';
import { modulesByName } from '../../image/layer-view.ts';

export interface Content {
  /** Classes, or for a method its overloads. */
  readonly facts: readonly FactId[];
  readonly resources: readonly ResourceFact[];
}

export function contentOf(image: Image, { kind, name }: Subject): Content {
  const included = (test: (resource: ResourceFact) => boolean): ResourceFact[] =>
    image.resources.filter((resource) => isIncluded(resource) && test(resource));
  switch (kind) {
    case 'class':
    case 'method':
      return { facts: factsNamed(image, { kind, name }), resources: [] };
    case 'package':
      return { facts: classFacts(image, (type) => packageOf(type.name) === name), resources: [] };
    case 'module':
      return {
        facts: classFacts(image, (type) => moduleOf(image, type) === name),
        resources: included(({ module }) => module === name),
      };
    case 'resource': {
      const wanted = splitResource(image, name);
      return {
        facts: [],
        resources: included((each) => each.name === wanted.name && (wanted.module ?? each.module) === each.module),
      };
    }
    case 'jar': {
      const jar = jarIndexOf(image, name);
      if (jar < 0) return { facts: [], resources: [] };
      const resources = included(({ copies }) => copies.some(({ source }) => source === jar));
      return { facts: classFacts(image, ({ source }) => source === jar), resources };
    }
  }
}

export function isPresent(image: Image, subject: Subject, layer: LayerPolicy = 'closure'): boolean {
  if (subject.kind === 'module') return image.layers[layer].some(({ name }) => name === subject.name);
  const { facts, resources } = contentOf(image, subject);
  return facts.length + resources.length > 0;
}

/** Into `Image.sources`, by its file name or its path. */
export function jarIndexOf(image: Image, name: string): number {
  return image.sources.findIndex((source) => isApplication(source) && (source.name === name || source.path === name));
}

export function splitResource(image: Image, text: string): { module?: string; name: string } {
  const module = text.slice(0, Math.max(0, text.indexOf(':')));
  return modulesByName(image).has(module) ? { module, name: text.slice(module.length + 1) } : { name: text };
}
