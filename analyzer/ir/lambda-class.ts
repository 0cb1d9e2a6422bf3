/** A lambda is an instance of a generated class: a field for each captured value, and a method that calls its body. */
import { splitDescriptor, typeNameOf } from '../../model/descriptors.ts';
import { Access } from '../input/classfile/access.ts';
import { HandleKind } from '../input/classfile/constant-pool.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import { type Links, Missing } from '../jvm/links.ts';
import type { BodyBuilder, SyntheticBody, SyntheticMethod } from '../jvm/synthetic.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { type LambdaSite, lambdaSiteAt } from './call-sites.ts';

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

/** The class for the call site at an index of a method's constant pool. Its fields are the captured values in order. */
export function lambdaClass(links: Links, maker: JavaMethod, index: number): JavaType | Missing {
  const { hierarchy } = links;
  const site = lambdaSiteAt(links.context, index);
  const implementation = links.call(site.implementation.member);
  if (implementation instanceof Missing) return implementation;
  const absent = site.interfaces.map((name) => links.typeNamed(name)).find((type) => type instanceof Missing);
  if (absent) return absent;
  // The JVM also checks access to the classes in the site's method types.
  for (const descriptor of [...site.captured, ...splitDescriptor(site.instantiatedDescriptor)]) {
    const named = descriptor.length > 1 ? links.typeNamed(typeNameOf(descriptor)) : undefined;
    if (named instanceof Missing && named.isInaccessible) return named;
  }

  const host = maker.owner.name;
  // A substituted method brings the constant pool of another class, whose indices say nothing about the host's.
  const name = `${host}$$Lambda/${index}${maker.definition.substituted ? 's' : ''}`;
  const methods = site.descriptors.map(
    (descriptor): SyntheticMethod => ({
      name: site.methodName,
      descriptor,
      flags: Access.Public,
      body: forwarder(hierarchy, name, site, implementation.method, descriptor),
    }),
  );
  const type = hierarchy.define({
    name,
    flags: Access.Final | Access.Synthetic,
    superName: 'java.lang.Object',
    interfaceNames: site.interfaces,
    fields: site.captured.map((descriptor, i) => ({
      name: `arg$${i + 1}`,
      descriptor,
      flags: Access.Private | Access.Final,
    })),
    methods,
    generated: 'lambda',
    host,
  });
  return type ?? new Missing(name);
}

/** The interface method, or a bridge to it, with a descriptor. It adapts the arguments and calls the implementation. */
function forwarder(
  hierarchy: Hierarchy,
  className: string,
  { implementation: { kind }, instantiatedDescriptor }: LambdaSite,
  method: JavaMethod,
  descriptor: string,
): SyntheticBody {
  return (body, [self, ...given]) => {
    const declared = splitDescriptor(descriptor);
    const actual = splitDescriptor(instantiatedDescriptor);
    const { fields } = hierarchy.get(className);
    const values = [
      ...fields.map((field) => ({ value: body.load(field, self), type: field.descriptor })),
      ...given.map((value, i) => ({ value: cast(body, hierarchy, value, declared[i], actual[i]), type: actual[i] })),
    ];
    const constructs = kind === HandleKind.NewInvokeSpecial;
    const wanted = method.argumentTypes.slice(constructs ? 1 : 0);
    const args = values.map(({ value, type }, i) => convert(body, hierarchy, value, type, wanted[i] ?? type));
    if (constructs) {
      const instance = body.allocate(method.owner);
      body.call(method, [instance, ...args]);
      body.returns(instance);
    } else {
      const result = kind === HandleKind.InvokeSpecial ? body.call(method, args) : body.callVirtual(method, args);
      const from = method.returnType;
      const to = declared[declared.length - 1];
      body.returns(cast(body, hierarchy, convert(body, hierarchy, result, from, to), from, to));
    }
  };
}

/** Between two reference types. */
function cast<V>(body: BodyBuilder<V>, hierarchy: Hierarchy, value: V, from: string, to: string): V {
  const type = from !== to && from.length > 1 && to.length > 1 ? hierarchy.findByDescriptor(to) : undefined;
  return type ? body.cast(value, type) : value;
}

/** Boxes, unboxes or widens. */
function convert<V>(body: BodyBuilder<V>, hierarchy: Hierarchy, value: V, from: string, to: string): V {
  if (to.length === 1) return from === to ? value : body.anyValue(to);
  const box = BOXES[from];
  const boxing = box && hierarchy.findMethod(`java.lang.${box}#valueOf(${from})Ljava/lang/${box};`);
  return boxing ? body.call(boxing, [value]) : value;
}
