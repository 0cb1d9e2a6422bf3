/** Using methods and fields at build time: by reflection, through handles, and through field updaters. */
import { Access } from '../../input/classfile/access.ts';
import { innerClassesOf } from '../../input/classfile/attributes.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import { convert } from '../boxes.ts';
import { callAdapted, construct } from '../dispatch.ts';
import type { Host } from '../host.ts';
import { loadElement, storeElement } from '../instructions/arrays.ts';
import { loadField, storeField } from '../instructions/objects.ts';
import { Thrown } from '../signals.ts';
import { type Member, someValue, type Value } from '../values.ts';
import { loadClass } from './classes.ts';
import {
  combinedHandle,
  DIRECT_HANDLE,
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

function variableOf(host: Host, field: JavaField, holder: Value): Variable {
  if (!field.isStatic) {
    return { get: () => loadField(host, holder, field), set: (value) => storeField(host, holder, field, value) };
  }
  host.initialize(field.owner);
  return { get: () => host.getStatic(field), set: (value) => host.putStatic(field, value) };
}

function invokeReflectively(host: Host, method: JavaMethod, args: readonly Value[]): Value {
  try {
    return callAdapted(host, method, [...args.map(() => OBJECT), OBJECT], args);
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    throw new Thrown(host.make('java.lang.reflect.InvocationTargetException', { target: signal.exception }));
  }
}

/** Of a signature-polymorphic call: its parameters after the handle, then its result. */
function partsOfCall({ frame }: Host, method: JavaMethod): readonly string[] {
  return frame ? frame.machine.resolved(frame.links.call(frame.operand)).parts : method.parts;
}

const invokeHandle: Model<Host> = (host, [handle, ...args], method) => {
  const parts = partsOfCall(host, method);
  if (object(handle).type.name === DIRECT_HANDLE) return callAdapted(host, methodOf(handle), parts, args);
  return someValue(host.hierarchy.findByDescriptor(parts[parts.length - 1]));
};

const accessByHandle: Model<Host> = (host, [handle, ...args], method) => {
  if (!(method.flags & Access.Native)) return method.name.startsWith('with') ? handle : undefined;
  const { type } = object(handle);
  if (type.name.endsWith('$Array')) {
    const [array, index, ...operands] = args;
    const element: Variable = {
      get: () => loadElement(host, array, index),
      set: (it) => storeElement(host, array, index, it),
    };
    return accessVariable(element, method.name, operands);
  }
  const field = fieldOf(handle);
  return accessVariable(variableOf(host, field, args[0]), method.name, args.slice(field.isStatic ? 0 : 1));
};

function updater(className: string): Model<Host> {
  return (host, args) => {
    const [owner, valueType] = args;
    const field = fieldNamed(host, owner, args[args.length - 1], false);
    const values = { offset: offsetOf(field), tclass: owner, cclass: owner, vclass: valueType };
    return Object.assign(host.make(`java.util.concurrent.atomic.${className}`, values), { members: [field] });
  };
}

function isPublic(host: Host, { owner, flags }: Member): boolean {
  return (flags & owner.flags & Access.Public) !== 0 && host.surroundings.grants('exports', owner);
}

function isOpen(host: Host, value: Value): boolean {
  const member = memberOf(value);
  return !host.isJdk(member.owner) || isPublic(host, member) || host.surroundings.grants('opens', member.owner);
}

/** The program's classes get a handle only for what the JDK exports. */
const findExported: Model<Host> = (host, args) => {
  const handle = findMethod(host, args[1], args[2], args[3]);
  const method = methodOf(handle);
  const isRefused = host.isJdk(method.owner) && !host.surroundings.grants('exports', method.owner);
  return isRefused && !host.isCalledByJdk ? host.raise('java.lang.IllegalAccessException') : handle;
};

function listing(membersOf: (type: JavaType) => readonly (JavaField | JavaMethod)[], kind: string): Model<Host> {
  return (host, [type]) =>
    host.makeArray(
      `java.lang.reflect.${kind}`,
      membersOf(classOf(type)).map((it) => reflect(host, it)),
    );
}

const isMethod = ({ name }: JavaMethod): boolean => name[0] !== '<';
const hasPublicFlag = ({ flags }: Member): boolean => (flags & Access.Public) !== 0;

function constructorsOf(type: JavaType): JavaMethod[] {
  return type.methods.filter(({ name }) => name === '<init>');
}

/** Without those that the class overrides. */
function publicMethodsOf(type: JavaType): JavaMethod[] {
  return type.supertypes
    .flatMap((owner) => (type.isInterface && !owner.isInterface ? [] : owner.methods))
    .filter((it) => isMethod(it) && hasPublicFlag(it) && resolveMethod(type, it.name, it.descriptor) === it);
}

const ANY_MEMBER: Readonly<Record<string, Model<Host>>> = {
  getName: (_, [member]) => memberOf(member).name,
  getModifiers: (_, [member]) => memberOf(member).flags,
  getDeclaringClass: (_, [member]) => memberOf(member).owner,
  setAccessible: (host, [member]) =>
    isOpen(host, member) ? null : host.raise('java.lang.reflect.InaccessibleObjectException'),
};

export const REFLECTION: Models<Host> = {
  'java.lang.Class': {
    newInstance: (host, [type]) => construct(host, classOf(type), '()V'),
    getDeclaredFields: listing((type) => type.fields, 'Field'),
    getDeclaredMethods: listing((type) => type.methods.filter(isMethod), 'Method'),
    getDeclaredConstructors: listing(constructorsOf, 'Constructor'),
    getFields: listing((type) => type.supertypes.flatMap(({ fields }) => fields.filter(hasPublicFlag)), 'Field'),
    getMethods: listing(publicMethodsOf, 'Method'),
    getConstructors: listing((type) => constructorsOf(type).filter(hasPublicFlag), 'Constructor'),
    getDeclaredClasses: (host, [type]) => {
      const { name, attributes } = classOf(type).definition;
      const members = innerClassesOf(attributes).filter(({ outer }) => outer === name);
      return host.makeArray(
        'java.lang.Class',
        members.map((member) => loadClass(host, member.name, false)),
      );
    },
  },
  'java.lang.reflect.Array': {
    get: (host, [array, index]) =>
      convert(host, loadElement(host, array, index), object(array).type.descriptor.slice(1), OBJECT),
  },
  'java.lang.reflect.AccessibleObject': { trySetAccessible: (host, [member]) => Number(isOpen(host, member)) },
  'java.lang.reflect.Field': {
    ...ANY_MEMBER,
    getType: (host, [field]) => host.hierarchy.findByDescriptor(fieldOf(field).descriptor),
    'get getBoolean getInt getLong': (host, [field, holder], { parts }) =>
      convert(host, variableOf(host, fieldOf(field), holder).get(), fieldOf(field).descriptor, parts[1]),
    'set setBoolean setInt setLong': (host, [field, holder, value], { parts }) => {
      variableOf(host, fieldOf(field), holder).set(convert(host, value, parts[1], fieldOf(field).descriptor));
      return null;
    },
  },
  'java.lang.reflect.Method': {
    ...ANY_MEMBER,
    getParameterCount: (_, [method]) => methodOf(method).parts.length - 1,
    invoke: (host, [method, receiver, args]) =>
      invokeReflectively(host, methodOf(method), [...(methodOf(method).isStatic ? [] : [receiver]), ...elements(args)]),
  },
  'java.lang.reflect.Constructor': {
    ...ANY_MEMBER,
    getName: (_, [member]) => memberOf(member).owner.name,
    newInstance: (host, [method, args]) => invokeReflectively(host, methodOf(method), elements(args)),
  },
  'java.lang.invoke.MethodHandle': { 'invoke invokeExact': invokeHandle, '*': combinedHandle },
  'java.lang.invoke.MethodHandles': { '*': combinedHandle },
  'java.lang.invoke.MethodHandles$Lookup': {
    'findStatic findVirtual': findExported,
    ensureInitialized: (host, [, type]) => {
      host.initialize(classOf(type));
      return type;
    },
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
