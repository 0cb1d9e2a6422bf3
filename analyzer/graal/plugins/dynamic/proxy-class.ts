/** The class that `java.lang.reflect.Proxy` generates for a list of interfaces. */
import { splitDescriptor } from '../../../../model/descriptors.ts';
import { Access } from '../../../input/classfile/access.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import type { SyntheticBody, SyntheticMethod } from '../../../jvm/synthetic.ts';
import type { JavaMethod, JavaType } from '../../../jvm/types.ts';

const PROXY = 'java.lang.reflect.Proxy';
const CONSTRUCTOR = '(Ljava/lang/reflect/InvocationHandler;)V';
const OBJECT_METHODS = ['hashCode', 'equals', 'toString'];

/** Undefined where the JDK refuses the list. `methods` are those of the interfaces. */
export function defineProxyClass(
  hierarchy: Hierarchy,
  interfaces: readonly JavaType[],
  methods: readonly JavaMethod[],
): JavaType | undefined {
  if (!interfaces.every(canBeProxied) || new Set(interfaces).size < interfaces.length) return undefined;
  const object = hierarchy.get('java.lang.Object');
  const forwarded = [...OBJECT_METHODS.flatMap((name) => object.method(name) ?? []), ...methods];
  const definitions = new Map<string, SyntheticMethod>();
  for (const { name, descriptor, isStatic } of forwarded) {
    if (isStatic) continue;
    const flags = Access.Public | Access.Final;
    definitions.set(name + descriptor, { name, descriptor, flags, body: forwardToHandler(hierarchy, descriptor) });
  }
  const init: SyntheticMethod = {
    name: '<init>',
    descriptor: CONSTRUCTOR,
    flags: Access.Public,
    body: construct(hierarchy),
  };
  const [host = PROXY, ...others] = interfaces.map(({ name }) => name);
  return hierarchy.define({
    name: [`${host}$$Proxy`, ...others.map((name) => name.replaceAll('.', '_'))].join('$'),
    flags: Access.Public | Access.Final,
    superName: PROXY,
    interfaceNames: interfaces.map(({ name }) => name),
    fields: [],
    methods: [init, ...definitions.values()],
    generated: 'proxy',
    host,
  });
}

function canBeProxied(type: JavaType): boolean {
  return type.isInterface && type.definition.attributes?.find('PermittedSubclasses') === undefined;
}

function construct(hierarchy: Hierarchy): SyntheticBody {
  return (body, parameters) => {
    const inherited = hierarchy.get(PROXY).method('<init>', CONSTRUCTOR);
    if (inherited) body.call(inherited, parameters);
    body.returns();
  };
}

function forwardToHandler(hierarchy: Hierarchy, descriptor: string): SyntheticBody {
  return (body, [proxy]) => {
    const handler = hierarchy.get(PROXY).field('h');
    const invoke = hierarchy.findMethod('java.lang.reflect.InvocationHandler#invoke');
    const undeclared = hierarchy.findMethod(
      'java.lang.reflect.UndeclaredThrowableException#<init>(Ljava/lang/Throwable;)V',
    );
    if (!handler || !invoke || !undeclared) return;
    body.fork(() => body.call(undeclared, [body.allocate(undeclared.owner)]));
    // With the builder's own proxy classes there are so many that a handler's first argument saturates.
    const result = body.callVirtual(invoke, [body.load(handler, proxy)]);
    const returned = splitDescriptor(descriptor).at(-1) ?? 'V';
    const type = returned.length > 1 ? hierarchy.findByDescriptor(returned) : undefined;
    if (returned === 'V') body.returns();
    else body.returns(type ? body.cast(result, type) : body.anyValue(returned));
  };
}
