/** A lambda is an instance of a generated class: a field for each captured value, and a method that calls its body. */

import { splitDescriptor, typeNameOf } from '../../../model/descriptors.ts';
import { Access } from '../../input/classfile/access.ts';
import { type ConstantPool, HandleKind } from '../../input/classfile/constant-pool.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { type CallLink, type Links, Missing } from '../../jvm/links.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { HeapObject } from '../../pointsto/constants.ts';
import type { Body, Script } from '../../pointsto/script.ts';
import type { CallSite } from './call-sites.ts';
import { allocate, store } from './objects.ts';
import { PRIMITIVE, type Term } from './term.ts';

// The flags of `LambdaMetafactory.altMetafactory`.
const SERIALIZABLE = 1;
const MARKERS = 2;
const BRIDGES = 4;

const BOXES: Readonly<Record<string, string>> = {
  B: 'Byte',
  C: 'Character',
  D: 'Double',
  F: 'Float',
  I: 'Integer',
  J: 'Long',
  S: 'Short',
  Z: 'Boolean',
};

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

/** The class for the InvokeDynamic entry at an index of a method's pool. Its fields are the captured values in order. */
export function lambdaClass(links: Links, maker: JavaMethod, index: number): JavaType | Missing {
  const { pool, bootstrapMethods } = links.context;
  const site = pool.dynamic(index);
  const parts = splitDescriptor(site.descriptor);
  const constants = bootstrapMethods[site.bootstrap].arguments;
  const { kind, member } = pool.methodHandle(constants[1]);
  const link = links.call(member);
  if (link instanceof Missing) return link;
  const { markers, bridges } = extrasOf(pool, constants.slice(3));
  const interfaceNames = [...new Set([typeNameOf(parts[parts.length - 1]), ...markers])];
  const absent = interfaceNames.find((name) => !links.hierarchy.find(name));
  if (absent) return new Missing(absent);

  const host = maker.owner.name;
  // A substituted method brings the constant pool of another class, whose indices say nothing about the host's.
  const name = `${host}$$Lambda/${index}${maker.definition.substituted ? 's' : ''}`;
  const methods = [...new Set([pool.methodType(constants[0]), ...bridges])].map((descriptor) => ({
    name: site.name,
    descriptor,
    flags: Access.Public,
    script: forwarder(links.hierarchy, name, kind, link, descriptor, pool.methodType(constants[2])),
  }));
  const fields = parts
    .slice(0, -1)
    .map((descriptor, i) => ({ name: `arg$${i + 1}`, descriptor, flags: Access.Private | Access.Final }));
  const flags = Access.Final | Access.Synthetic;
  const superName = 'java.lang.Object';
  return (
    links.hierarchy.define({ name, flags, superName, interfaceNames, fields, methods, generated: 'lambda', host }) ??
    new Missing(name)
  );
}

function extrasOf(pool: ConstantPool, constants: readonly number[]): { markers: string[]; bridges: string[] } {
  const rest = [...constants];
  const flags = rest.length > 0 ? Number(pool.literal(rest.splice(0, 1)[0])) : 0;
  const counted = (): number[] => rest.splice(0, 1 + Number(pool.literal(rest[0]))).slice(1);
  const markers = flags & MARKERS ? counted().map((index) => pool.className(index)) : [];
  const bridges = flags & BRIDGES ? counted().map((index) => pool.methodType(index)) : [];
  return { markers: flags & SERIALIZABLE ? [...markers, 'java.io.Serializable'] : markers, bridges };
}

/** `descriptor` is the interface method's, and `enforced` that which the lambda's types give it. */
function forwarder(
  hierarchy: Hierarchy,
  className: string,
  kind: number,
  { method }: CallLink,
  descriptor: string,
  enforced: string,
): Script {
  return (body, [self, ...given]) => {
    const declared = splitDescriptor(descriptor);
    const actual = splitDescriptor(enforced);
    const { fields } = hierarchy.get(className);
    const values = [
      ...fields.map((field) => ({ term: body.load(field, self), descriptor: field.descriptor })),
      ...given.map((term, i) => ({
        term: narrow(body, hierarchy, term, declared[i], actual[i]),
        descriptor: actual[i],
      })),
    ];
    const constructs = kind === HandleKind.NewInvokeSpecial;
    const wanted = method.isStatic || constructs ? method.parts : ['L;', ...method.parts];
    const args = values.map(({ term, descriptor: from }, i) => convert(body, hierarchy, term, from, wanted[i] ?? from));
    if (constructs) {
      const instance = body.allocate(method.owner);
      body.call(method, [instance, ...args]);
      body.returns(instance);
    } else {
      const result = kind === HandleKind.InvokeSpecial ? body.call(method, args) : body.callVirtual(method, args);
      const from = wanted[wanted.length - 1];
      const to = declared[declared.length - 1];
      body.returns(narrow(body, hierarchy, convert(body, hierarchy, result, from, to), from, to));
    }
  };
}

function narrow(body: Body, hierarchy: Hierarchy, term: Term, from: string, to: string): Term {
  const type = from !== to && from.length > 1 && to.length > 1 ? hierarchy.findByDescriptor(to) : undefined;
  return type ? body.cast(term, type) : term;
}

/** Boxes, unboxes or widens. */
function convert(body: Body, hierarchy: Hierarchy, term: Term, from: string, to: string): Term {
  if (to.length === 1) return from === to ? term : PRIMITIVE;
  const box = BOXES[from];
  const boxing = box && hierarchy.findMethod(`java.lang.${box}#valueOf(${from})Ljava/lang/${box};`);
  return boxing ? body.call(boxing, [term]) : term;
}
