/** Using methods and fields at build time: by reflection, through handles, and through field updaters. */

import { Access } from '../../input/classfile/access.ts';
import { innerClassesOf } from '../../input/classfile/attributes.ts';
import type { Use } from '../../input/modules/access.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import { JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import { convert } from '../boxes.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { callAdapted, construct } from '../dispatch.ts';
import { loadElement, storeElement } from '../instructions/arrays.ts';
import { loadField, storeField } from '../instructions/objects.ts';
import { Thrown } from '../signals.ts';
import { type JavaObject, type JavaValue, type Member, someValue } from '../values.ts';
import { loadClass } from './classes.ts';
import {
  combinedHandle,
  DIRECT_HANDLE,
  fieldHandle,
  fieldNamed,
  fieldOf,
  findMethod,
  memberOf,
  methodOf,
  reflect,
} from './members.ts';
import { classOf, elements, type Model, type Models, NOTHING, object } from './model.ts';
import { accessVariable, offsetOf, type Variable } from './unsafe.ts';

const OBJECT = 'Ljava/lang/Object;';

function variableOf(jvm: BuildTimeJvm, field: JavaField, holder: JavaValue): Variable {
  if (!field.isStatic) {
    return { get: () => loadField(jvm, holder, field), set: (value) => storeField(jvm, holder, field, value) };
  }
  jvm.initialize(field.owner);
  return { get: () => jvm.getStatic(field), set: (value) => jvm.putStatic(field, value) };
}

function invokeReflectively(jvm: BuildTimeJvm, method: JavaMethod, args: readonly JavaValue[]): JavaValue {
  requireAccess(jvm, 'reflection', method.owner);
  try {
    return callAdapted(jvm, method, [...args.map(() => OBJECT), OBJECT], args);
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    throw new Thrown(jvm.make('java.lang.reflect.InvocationTargetException', { target: signal.exception }));
  }
}

/** The descriptors at the site of a signature-polymorphic call: the parameters after the handle, then the result. */
function descriptorsAtCallSite(machine: BuildTimeJvm, method: JavaMethod): readonly string[] {
  const { frame } = machine;
  return frame ? machine.resolved(frame.links.call(frame.operand)).parts : method.parts;
}

/** The handles that call one method, with only its types changed. */
const retyped = new WeakSet<JavaObject>();

function callsItsMember(handle: JavaValue): boolean {
  return object(handle).type.name === DIRECT_HANDLE || retyped.has(object(handle));
}

const asType: Model<BuildTimeJvm> = (jvm, args, method) => {
  const handle = combinedHandle(jvm, args, method);
  if (handle && callsItsMember(args[0])) retyped.add(object(handle));
  return handle;
};

const someMethodType: Model = (machine) => machine.makeOpaque('java.lang.invoke.MethodType');

const invokeHandle: Model<BuildTimeJvm> = (jvm, [handle, ...args], method) => {
  const descriptors = descriptorsAtCallSite(jvm, method);
  const result = descriptors[descriptors.length - 1];
  if (!callsItsMember(handle)) return someValue(jvm.hierarchy.findByDescriptor(result));
  const member = memberOf(handle);
  const isGetter = member instanceof JavaField && args.length === Number(!member.isStatic);
  if (isGetter) return convert(jvm, variableOf(jvm, member, args[0]).get(), member.descriptor, result);
  return callAdapted(jvm, methodOf(handle), descriptors, args);
};

const accessByHandle: Model<BuildTimeJvm> = (jvm, [handle, ...args], method) => {
  if (!(method.flags & Access.Native)) return method.name.startsWith('with') ? handle : undefined;
  const { type } = object(handle);
  if (type.name.endsWith('$Array')) {
    const [array, index, ...operands] = args;
    const element: Variable = {
      get: () => loadElement(jvm, array, index),
      set: (it) => storeElement(jvm, array, index, it),
    };
    return accessVariable(element, method.name, operands);
  }
  const field = fieldOf(handle);
  return accessVariable(variableOf(jvm, field, args[0]), method.name, args.slice(field.isStatic ? 0 : 1));
};

function updater(className: string): Model<BuildTimeJvm> {
  return (jvm, args) => {
    const [owner, valueType] = args;
    const field = fieldNamed(jvm, owner, args[args.length - 1], false);
    const values = { offset: offsetOf(field), tclass: owner, cclass: owner, vclass: valueType };
    return Object.assign(jvm.make(`java.util.concurrent.atomic.${className}`, values), { members: [field] });
  };
}

function mayUse(jvm: BuildTimeJvm, use: Use, { element }: JavaType, user = jvm.caller): boolean {
  return !jvm.environment.access.denialOf(user, use, element.name);
}

function requireAccess(jvm: BuildTimeJvm, use: Use, type: JavaType, user?: string): void {
  if (!mayUse(jvm, use, type, user)) jvm.raise('java.lang.IllegalAccessException');
}

function isPublic({ owner, flags }: Member): boolean {
  return (flags & owner.flags & Access.Public) !== 0;
}

function isOpen(jvm: BuildTimeJvm, value: JavaValue): boolean {
  const member = memberOf(value);
  return mayUse(jvm, isPublic(member) ? 'reflection' : 'deep-reflection', member.owner);
}

function lookupClassOf(jvm: BuildTimeJvm, lookup: JavaValue): string | undefined {
  const type = jvm.get(object(lookup), 'lookupClass');
  return type instanceof JavaType ? type.name : undefined;
}

const findAccessible: Model<BuildTimeJvm> = (jvm, [lookup, owner, name, type]) => {
  requireAccess(jvm, 'linking', classOf(owner), lookupClassOf(jvm, lookup));
  return findMethod(jvm, owner, name, type);
};

function listing(
  membersOf: (type: JavaType) => readonly (JavaField | JavaMethod)[],
  kind: string,
): Model<BuildTimeJvm> {
  return (jvm, [type]) =>
    jvm.makeArray(
      `java.lang.reflect.${kind}`,
      membersOf(classOf(type)).map((it) => reflect(jvm, it)),
    );
}

const isMethod = ({ name }: JavaMethod): boolean => name[0] !== '<';
const hasPublicFlag = ({ flags }: Member): boolean => (flags & Access.Public) !== 0;

function constructorsOf(type: JavaType): JavaMethod[] {
  return type.methods.filter(({ name }) => name === '<init>');
}

/** Inherited methods too, without those that the class overrides. */
function publicMethodsOf(type: JavaType): JavaMethod[] {
  return type.supertypes
    .flatMap((owner) => (type.isInterface && !owner.isInterface ? [] : owner.methods))
    .filter((it) => isMethod(it) && hasPublicFlag(it) && resolveMethod(type, it.name, it.descriptor) === it);
}

const ANY_MEMBER: Readonly<Record<string, Model<BuildTimeJvm>>> = {
  getName: (_, [member]) => memberOf(member).name,
  getModifiers: (_, [member]) => memberOf(member).flags,
  getDeclaringClass: (_, [member]) => memberOf(member).owner,
  setAccessible: (jvm, [member]) =>
    isOpen(jvm, member) ? null : jvm.raise('java.lang.reflect.InaccessibleObjectException'),
};

export const REFLECTION: Models<BuildTimeJvm> = {
  'java.lang.Class': {
    newInstance: (jvm, [type]) => construct(jvm, classOf(type), '()V'),
    getDeclaredFields: listing((type) => type.fields, 'Field'),
    getDeclaredMethods: listing((type) => type.methods.filter(isMethod), 'Method'),
    getDeclaredConstructors: listing(constructorsOf, 'Constructor'),
    getFields: listing((type) => type.supertypes.flatMap(({ fields }) => fields.filter(hasPublicFlag)), 'Field'),
    getMethods: listing(publicMethodsOf, 'Method'),
    getConstructors: listing((type) => constructorsOf(type).filter(hasPublicFlag), 'Constructor'),
    getDeclaredClasses: (jvm, [type]) => {
      const { name, attributes } = classOf(type).definition;
      const members = innerClassesOf(attributes).filter(({ outer }) => outer === name);
      return jvm.makeArray(
        'java.lang.Class',
        members.map((member) => loadClass(jvm, member.name, false)),
      );
    },
  },
  'java.lang.reflect.Array': {
    get: (jvm, [array, index]) =>
      convert(jvm, loadElement(jvm, array, index), object(array).type.descriptor.slice(1), OBJECT),
  },
  'java.lang.reflect.AccessibleObject': {
    trySetAccessible: (jvm, [member]) => Number(isOpen(jvm, member)),
    canAccess: (jvm, [member]) => (isPublic(memberOf(member)) ? Number(isOpen(jvm, member)) : undefined),
  },
  'java.lang.reflect.Field': {
    ...ANY_MEMBER,
    getType: (jvm, [field]) => jvm.hierarchy.findByDescriptor(fieldOf(field).descriptor),
    'get getBoolean getInt getLong': (jvm, [field, holder], { parts }) =>
      convert(jvm, variableOf(jvm, fieldOf(field), holder).get(), fieldOf(field).descriptor, parts[1]),
    'set setBoolean setInt setLong': (jvm, [field, holder, value], { parts }) => {
      variableOf(jvm, fieldOf(field), holder).set(convert(jvm, value, parts[1], fieldOf(field).descriptor));
      return null;
    },
  },
  'java.lang.reflect.Method': {
    ...ANY_MEMBER,
    invoke: (jvm, [method, receiver, args]) =>
      invokeReflectively(jvm, methodOf(method), [...(methodOf(method).isStatic ? [] : [receiver]), ...elements(args)]),
  },
  'java.lang.reflect.Constructor': {
    ...ANY_MEMBER,
    getName: (_, [member]) => memberOf(member).owner.name,
    newInstance: (jvm, [method, args]) => invokeReflectively(jvm, methodOf(method), elements(args)),
  },
  'java.lang.invoke.MethodHandle': {
    'invoke invokeExact': invokeHandle,
    asType,
    type: someMethodType,
    '*': combinedHandle,
  },
  'java.lang.invoke.MethodType': { changeReturnType: someMethodType },
  'java.lang.invoke.MethodHandles': { '*': combinedHandle },
  'java.lang.invoke.MethodHandles$Lookup': {
    'findStatic findVirtual': findAccessible,
    ensureInitialized: (jvm, [, type]) => {
      jvm.initialize(classOf(type));
      return type;
    },
  },
  'java.lang.invoke.ConstantBootstraps': {
    'fieldVarHandle staticFieldVarHandle': (jvm, [, name, , owner]) => fieldHandle(jvm, fieldNamed(jvm, owner, name)),
  },
  'java.lang.invoke.VarHandle': { 'fullFence acquireFence releaseFence storeStoreFence': NOTHING, '*': accessByHandle },
  'java.util.concurrent.atomic.AtomicIntegerFieldUpdater': {
    newUpdater: updater('AtomicIntegerFieldUpdater$AtomicIntegerFieldUpdaterImpl'),
  },
  'java.util.concurrent.atomic.AtomicLongFieldUpdater': { newUpdater: updater('AtomicLongFieldUpdater$CASUpdater') },
  'java.util.concurrent.atomic.AtomicReferenceFieldUpdater': {
    newUpdater: updater('AtomicReferenceFieldUpdater$AtomicReferenceFieldUpdaterImpl'),
  },
};
