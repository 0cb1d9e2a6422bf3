/** A lambda is an instance of a generated class: a field for each captured value, and a method that calls its body. */

import { lambdaClass } from '../../ir/lambda-class.ts';
import type { HeapObject } from '../../jvm/constants.ts';
import { Missing } from '../../jvm/links.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { CallSite } from './call-sites.ts';
import { allocate, store } from './objects.ts';
import type { Term } from './term.ts';

const singletons = new WeakMap<JavaType, HeapObject>();

export function makeLambda(site: CallSite): Term {
  const { emitter, args } = site;
  const type = lambdaClass(site.links, emitter.method, site.index);
  if (type instanceof Missing) return emitter.halt(type);
  if (args.length === 0) return emitter.constant(singletonOf(type));
  const lambda = allocate(emitter, type);
  for (const [i, field] of type.fields.entries()) store(emitter, field, args[i], lambda);
  return lambda;
}

/** One that captures nothing is made once, before the program starts. */
function singletonOf(type: JavaType): HeapObject {
  const object = singletons.get(type) ?? { type, contentsOf: () => [], elements: () => [] };
  singletons.set(type, object);
  return object;
}
