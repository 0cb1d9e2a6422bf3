/** Looking up methods and fields, by reflection and as handles. The result is an opaque object that refers to its member. */
import { Access } from '../../input/classfile/access.ts';
import { resolveField, resolveMethod } from '../../jvm/resolution.ts';
import { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Machine } from '../machine.ts';
import { Stuck } from '../signals.ts';
import { JavaObject, type JavaValue, type Member } from '../values.ts';
import { loadClass } from './classes.ts';
import { classOf, elements, type Model, type Models, object, text } from './model.ts';

export const DIRECT_HANDLE = 'java.lang.invoke.DirectMethodHandle';

/** As the JDK's classes of variable handles spell them. */
const KINDS: Readonly<Record<string, string>> = {
  Z: 'Boolean',
  B: 'Byte',
  C: 'Char',
  S: 'Short',
  I: 'Int',
  J: 'Long',
  F: 'Float',
  D: 'Double',
};

/** The descriptors of the method types that are known. */
const descriptors = new WeakMap<JavaObject, string>();

export function memberOf(value: JavaValue): Member {
  const { members } = object(value);
  if (members?.length !== 1) throw new Stuck('a member is not known');
  return members[0];
}

export function fieldOf(value: JavaValue): JavaField {
  const member = memberOf(value);
  if (member instanceof JavaField) return member;
  throw new Stuck('a method is used as a field');
}

export function methodOf(value: JavaValue): JavaMethod {
  const member = memberOf(value);
  if (member instanceof JavaMethod) return member;
  throw new Stuck('a field is used as a method');
}

export function reflect(machine: Machine, member: Member): JavaObject {
  const kind = member instanceof JavaField ? 'Field' : member.name === '<init>' ? 'Constructor' : 'Method';
  return machine.makeOpaque(`java.lang.reflect.${kind}`, [member]);
}

export function fieldNamed(machine: Machine, owner: JavaValue, name: JavaValue, inherited = true): JavaField {
  const field = inherited ? resolveField(classOf(owner), text(name)) : classOf(owner).field(text(name));
  return field ?? machine.raise('java.lang.NoSuchFieldException', text(name));
}

function parametersOf(types: readonly JavaValue[]): string {
  return `(${types.map((type) => classOf(type).descriptor).join('')})`;
}

/** With variable arguments spread out. */
function flattened(args: readonly JavaValue[]): JavaValue[] {
  return args.flatMap((it) => (it instanceof JavaObject && it.type.component ? it.slots : [it]));
}

function lookUpMethod(
  machine: Machine,
  owner: JavaValue,
  name: string,
  types: JavaValue,
  publicOnly: boolean,
): JavaValue {
  const parameters = parametersOf(elements(types));
  const owners = publicOnly && name !== '<init>' ? classOf(owner).supertypes : [classOf(owner)];
  const method = owners
    .flatMap((type) => type.methods.filter((it) => it.name === name && it.descriptor.startsWith(parameters)))
    .find(({ flags }) => !publicOnly || flags & Access.Public);
  return method ? reflect(machine, method) : machine.raise('java.lang.NoSuchMethodException', name);
}

const lookUpField: Model = (machine, [owner, name], method) => {
  const publicOnly = method.name === 'getField';
  const field = fieldNamed(machine, owner, name, publicOnly);
  if (publicOnly && !(field.flags & Access.Public)) machine.raise('java.lang.NoSuchFieldException', field.name);
  return reflect(machine, field);
};

const methodType: Model = (machine, args) => {
  const [result, ...parameters] = flattened(args);
  const type = machine.makeOpaque('java.lang.invoke.MethodType');
  if ([result, ...parameters].every((it) => it instanceof JavaType)) {
    descriptors.set(type, parametersOf(parameters) + classOf(result).descriptor);
  }
  return type;
};

export function findMethod(machine: Machine, owner: JavaValue, name: JavaValue, type: JavaValue): JavaValue {
  const descriptor = descriptors.get(object(type));
  if (descriptor === undefined) throw new Stuck('a method type is not known');
  const method = resolveMethod(classOf(owner), text(name), descriptor);
  if (!method) machine.raise('java.lang.NoSuchMethodException', text(name));
  return machine.makeOpaque(DIRECT_HANDLE, [method]);
}

function varHandle(machine: Machine, descriptor: string, form: string, members: readonly Member[]): JavaValue {
  return machine.makeOpaque(`java.lang.invoke.VarHandle${KINDS[descriptor] ?? 'Reference'}s$${form}`, members);
}

export function fieldHandle(machine: Machine, field: JavaField): JavaValue {
  const form = `Field${field.isStatic ? 'Static' : 'Instance'}Read${field.isFinal ? 'Only' : 'Write'}`;
  return varHandle(machine, field.descriptor, form, [field]);
}

function viewHandle(form: string): Model {
  return (machine, [viewed]) =>
    machine.makeOpaque(`java.lang.invoke.VarHandleByteArrayAs${KINDS[classOf(viewed).element.descriptor]}s$${form}`);
}

const itself: Model = (_, [self]) => self;

const lookup: Model = (machine, args) => {
  const lookupClass = args.find((it) => it instanceof JavaType) ?? machine.frame?.method.owner ?? null;
  return Object.assign(machine.make('java.lang.invoke.MethodHandles$Lookup', { lookupClass }), { opaque: true });
};

/** A handle that is built from others, and so may call what they call. */
export const combinedHandle: Model = (machine, args, { returnType }) => {
  if (returnType !== 'Ljava/lang/invoke/MethodHandle;') return undefined;
  const members = flattened(args).flatMap((it) => (it instanceof JavaObject ? (it.members ?? []) : []));
  return machine.makeOpaque('java.lang.invoke.BoundMethodHandle$Species_L', [...new Set(members)]);
};

/** The builder's compiler folds all of these when their arguments are constants. */
export const MEMBERS: Models = {
  ...Object.fromEntries(
    Object.values(KINDS).map((kind) => [
      `java.lang.invoke.VarHandleByteArrayAs${kind}s$ArrayHandle`,
      { withInvokeExactBehavior: itself },
    ]),
  ),
  'java.lang.Class': {
    'getField getDeclaredField': lookUpField,
    'getMethod getDeclaredMethod': (machine, [owner, name, types], method) =>
      lookUpMethod(machine, owner, text(name), types, method.name === 'getMethod'),
    'getConstructor getDeclaredConstructor': (machine, [owner, types], method) =>
      lookUpMethod(machine, owner, '<init>', types, method.name === 'getConstructor'),
  },
  'java.lang.invoke.MethodType': { methodType },
  'java.lang.invoke.MethodHandle': { asType: combinedHandle },
  'java.lang.invoke.MethodHandles': {
    'lookup publicLookup privateLookupIn': lookup,
    arrayElementVarHandle: (machine, [type]) => varHandle(machine, classOf(type).descriptor.slice(1), 'Array', []),
    byteArrayViewVarHandle: viewHandle('ArrayHandle'),
    byteBufferViewVarHandle: viewHandle('ByteBufferHandle'),
  },
  'java.lang.invoke.MethodHandles$Lookup': {
    in: lookup,
    lookupClass: (machine, [self]) => machine.get(object(self), 'lookupClass'),
    findClass: (machine, [, name]) => loadClass(machine, text(name), false),
    'findStatic findVirtual findSpecial': (machine, [, owner, name, type]) => findMethod(machine, owner, name, type),
    findConstructor: (machine, [, owner, type]) => findMethod(machine, owner, '<init>', type),
    'findGetter findSetter findStaticGetter findStaticSetter': (machine, [, owner, name]) =>
      machine.makeOpaque(DIRECT_HANDLE, [fieldNamed(machine, owner, name)]),
    'unreflect unreflectSpecial unreflectConstructor unreflectGetter unreflectSetter': (machine, [, member]) =>
      machine.makeOpaque(DIRECT_HANDLE, [memberOf(member)]),
    'findVarHandle findStaticVarHandle': (machine, [, owner, name]) =>
      fieldHandle(machine, fieldNamed(machine, owner, name)),
    unreflectVarHandle: (machine, [, field]) => fieldHandle(machine, fieldOf(field)),
  },
};
