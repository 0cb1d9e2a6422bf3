/** Which member a reference means (JVMS 5.4.3), and which method a receiver selects (JVMS 5.4.6). */
import { packageOf } from '../../model/names.ts';
import { Access } from '../input/classfile/access.ts';
import { hashName } from '../input/classfile/name-hash.ts';
import { ALWAYS_THROWS, type SyntheticMethod } from './synthetic.ts';
import type { JavaField, JavaMethod, JavaType } from './types.ts';

type Selector = Pick<JavaMethod, 'name' | 'descriptor' | 'nameHash'>;

export function resolveField(owner: JavaType, name: string, descriptor?: string): JavaField | undefined {
  for (let type: JavaType | undefined = owner; type; type = type.superclass) {
    const field = type.field(name, descriptor) ?? interfaceField(type, name, descriptor);
    if (field) return field;
  }
  return undefined;
}

function interfaceField(type: JavaType, name: string, descriptor?: string): JavaField | undefined {
  for (const direct of type.interfaces) {
    for (const inherited of direct.supertypes) {
      const field = inherited.field(name, descriptor);
      if (field) return field;
    }
  }
  return undefined;
}

export function resolveMethod(owner: JavaType, name: string, descriptor: string): JavaMethod | undefined {
  if (name === '<init>') return owner.method(name, descriptor);
  const nameHash = hashName(name);
  for (let type: JavaType | undefined = owner; type; type = type.superclass) {
    const method = type.method(name, descriptor, nameHash) ?? signaturePolymorphic(type, name);
    // An interface sees only the public methods of Object.
    if (method && (type === owner || !owner.isInterface || method.flags & Access.Public)) return method;
  }
  const candidates = maximallySpecific(owner, { name, descriptor, nameHash });
  return soleDefault(candidates) ?? candidates[0];
}

/** Such a method takes whatever arguments a call gives it (JVMS 2.9.3). */
export function isSignaturePolymorphic(method: JavaMethod): boolean {
  const flags = Access.Native | Access.Varargs;
  return (method.flags & flags) === flags && isHandle(method.owner);
}

function isHandle({ name }: JavaType): boolean {
  return name === 'java.lang.invoke.MethodHandle' || name === 'java.lang.invoke.VarHandle';
}

function signaturePolymorphic(type: JavaType, name: string): JavaMethod | undefined {
  const method = isHandle(type) ? type.method(name) : undefined;
  return method && isSignaturePolymorphic(method) ? method : undefined;
}

/** The method that `invokespecial` runs: a call on any superclass starts at the caller's direct superclass. */
export function selectSpecial(caller: JavaType, resolved: JavaMethod): JavaMethod {
  const { superclass } = caller;
  const inherited = resolved.isVirtual && !resolved.owner.isInterface && superclass?.isSubtypeOf(resolved.owner);
  return (
    (inherited &&
      superclass &&
      superclass !== resolved.owner &&
      resolveMethod(superclass, resolved.name, resolved.descriptor)) ||
    resolved
  );
}

/** Undefined where the JVM would throw: the receiver is of another type, or has no single implementation. */
export function selectMethod(receiver: JavaType, resolved: JavaMethod): JavaMethod | undefined {
  if (!receiver.isSubtypeOf(resolved.owner)) return undefined;
  const selected = resolved.isVirtual
    ? (overrider(receiver, resolved) ?? soleDefault(maximallySpecific(receiver, resolved)))
    : resolved;
  return selected?.isAbstract ? undefined : selected;
}

/** As `selectMethod`, but where a receiver of the right type makes the JVM throw, a method that throws. */
export function selectCallee(receiver: JavaType, resolved: JavaMethod): JavaMethod | undefined {
  const selected = selectMethod(receiver, resolved);
  if (selected && (receiver.missingClass === undefined || !resolved.isVirtual)) return selected;
  if (receiver.definition.generated || !receiver.isSubtypeOf(resolved.owner)) return undefined;
  if (selected?.owner === receiver) return selected;
  const { name, descriptor } = resolved;
  const stub: SyntheticMethod = { name, descriptor, flags: Access.Public, body: ALWAYS_THROWS };
  return receiver.addMethod(stub);
}

function overrider(receiver: JavaType, resolved: JavaMethod): JavaMethod | undefined {
  if (isPackagePrivate(resolved)) return packageOverrider(receiver, resolved);
  for (let type: JavaType | undefined = receiver; type; type = type.superclass) {
    const method = inheritable(type, resolved);
    if (method) return method;
  }
  return undefined;
}

/** A package-private method is overridden from its own package, or through an overrider that is more visible. */
function packageOverrider(receiver: JavaType, resolved: JavaMethod): JavaMethod {
  const below: JavaType[] = [];
  for (let type: JavaType | undefined = receiver; type && type !== resolved.owner; type = type.superclass) {
    below.push(type);
  }
  const home = packageOf(resolved.owner.name);
  let selected = resolved;
  let widened = false;
  for (const type of below.reverse()) {
    const method = inheritable(type, resolved);
    if (method && (widened || packageOf(type.name) === home)) {
      selected = method;
      widened ||= !isPackagePrivate(method);
    }
  }
  return selected;
}

function maximallySpecific(type: JavaType, wanted: Selector): JavaMethod[] {
  const all: JavaMethod[] = [];
  for (const supertype of type.supertypes) {
    const method = supertype.isInterface ? inheritable(supertype, wanted) : undefined;
    if (method) all.push(method);
  }
  if (all.length < 2) return all;
  return all.filter((method) => !all.some((other) => other !== method && other.owner.isSubtypeOf(method.owner)));
}

function soleDefault(candidates: readonly JavaMethod[]): JavaMethod | undefined {
  const defaults = candidates.filter((method) => !method.isAbstract);
  return defaults.length === 1 ? defaults[0] : undefined;
}

function inheritable(type: JavaType, { name, descriptor, nameHash }: Selector): JavaMethod | undefined {
  const method = type.method(name, descriptor, nameHash);
  return method && (method.flags & (Access.Private | Access.Static)) === 0 ? method : undefined;
}

function isPackagePrivate(method: JavaMethod): boolean {
  return (method.flags & (Access.Public | Access.Protected | Access.Private)) === 0;
}
