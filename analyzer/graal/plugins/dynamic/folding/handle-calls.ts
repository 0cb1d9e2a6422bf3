/**
 * Method handles and `VarHandle`s that are looked up with constants. A look-up without access is not folded: it
 * registers nothing, and throws at run time.
 */

import { allOrNone } from '../../../../../model/collections.ts';
import { typeNameOf } from '../../../../../model/descriptors.ts';
import { capitalized } from '../../../../../model/wording.ts';
import { ANYTHING } from '../../../../jvm/constants.ts';
import {
  canFindClass,
  canFindMember,
  fullRightsOf,
  type LookupRights,
  PUBLIC_RIGHTS,
  privateRightsIn,
  rightsIn,
} from '../../../../jvm/lookup-rights.ts';
import type { MethodModels } from '../../../../jvm/model-table.ts';
import { resolveField, resolveMethod } from '../../../../jvm/resolution.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../../../jvm/types.ts';
import type { Argument, Call, CallModel, Folding } from '../../../../pointsto/listener.ts';
import type { Build } from '../../../build.ts';
import type { TimeOf } from '../class-objects.ts';
import { foldedAt } from '../provenance.ts';
import type { Registries } from '../registries.ts';
import { foldClassLookup } from './class-calls.ts';
import { type CallModels, classesOf, descriptorsOf, Folded, failing, meaningOf } from './folded.ts';

const INVOKE = 'java.lang.invoke';
const LOOKUP = `${INVOKE}.MethodHandles$Lookup`;

export function handleCalls(build: Build, registries: Registries, timeOf: TimeOf): CallModels {
  const { hierarchy } = build;
  const { reflection } = registries;
  const { access } = build.program;
  const lookups = new Map<string, Folded>();

  /** Equal rights give one constant. */
  function lookup(rights: LookupRights | undefined): Folding | undefined {
    if (!rights) return undefined;
    const key = `${rights.reach} ${rights.classes.map(({ id }) => id)}`;
    const value = lookups.get(key) ?? new Folded(hierarchy.get(LOOKUP), { rights });
    lookups.set(key, value);
    return { kind: 'returns', value };
  }

  const isInJdk = ({ callingClass }: Call): boolean => build.program.sourceOf(callingClass.name)?.kind === 'jdk';

  /** May the receiver of the call find this class, and this member of it? */
  function mayFind(call: Call, owner: JavaType, member?: JavaMethod | JavaField): boolean {
    const { rights } = meaningOf(call.arguments[0]);
    if (!rights || isInJdk(call)) return true;
    return canFindClass(access, rights, owner) && (!member || canFindMember(rights, member));
  }

  function methodHandle(call: Call, method: JavaMethod | undefined): Folding {
    if (!method) return failing(hierarchy, call, 'NoSuchMethodException');
    const variant =
      method.name === '<init>' ? '$Constructor' : method.owner.isInterface && !method.isStatic ? '$Interface' : '';
    const value = new Folded(hierarchy.get(`${INVOKE}.DirectMethodHandle${variant}`), { method });
    return { kind: 'returns', value, facts: () => reflection.method(method, foldedAt(call)) };
  }

  function accessorHandle(call: Call, field: JavaField): Folding {
    const type = hierarchy.get(`${INVOKE}.DirectMethodHandle$${field.isStatic ? 'Static' : ''}Accessor`);
    return {
      kind: 'returns',
      value: new Folded(type, { field }),
      facts: () => reflection.field(field, foldedAt(call)),
    };
  }

  function varHandle(call: Call, field: JavaField): Folding {
    const facts: Folding['facts'] = () => reflection.field(field, foldedAt(call));
    const type = hierarchy.find(varHandleClassOf(field));
    // Making the handle of a static field would initialize its class.
    if (!type || (field.isStatic && timeOf(field.owner) !== 'build')) return { kind: 'stays', facts };
    return { kind: 'returns', value: new Folded(type, { field }), facts };
  }

  const findMethod: CallModel = (call) => {
    const [, owner, name, type] = call.arguments;
    const descriptor = methodDescriptorOf(type);
    if (!(owner instanceof JavaType) || typeof name !== 'string' || !descriptor) return undefined;
    const method = resolveMethod(owner, name, descriptor);
    return mayFind(call, owner, method) ? methodHandle(call, method) : undefined;
  };

  const findConstructor: CallModel = (call) => {
    const [, owner, type] = call.arguments;
    const descriptor = methodDescriptorOf(type);
    if (!(owner instanceof JavaType) || !descriptor) return undefined;
    const method = owner.method('<init>', descriptor);
    return mayFind(call, owner, method) ? methodHandle(call, method) : undefined;
  };

  const findField =
    (handle: typeof varHandle): CallModel =>
    (call) => {
      const [, owner, name, type] = call.arguments;
      if (!(owner instanceof JavaType && type instanceof JavaType) || typeof name !== 'string') return undefined;
      const field = resolveField(owner, name, type.descriptor);
      if (!mayFind(call, owner, field)) return undefined;
      return field ? handle(call, field) : failing(hierarchy, call, 'NoSuchFieldException');
    };

  const unreflectMethod: CallModel = (call) => {
    const { method } = meaningOf(call.arguments[1]);
    return method && mayFind(call, method.owner, method) ? methodHandle(call, method) : undefined;
  };

  const unreflectField =
    (handle: typeof varHandle): CallModel =>
    (call) => {
      const { field } = meaningOf(call.arguments[1]);
      return field && mayFind(call, field.owner, field) ? handle(call, field) : undefined;
    };

  const findClass: CallModel = (call) => {
    const folding = foldClassLookup(build, registries, call, call.arguments[1]);
    const found = folding?.kind === 'returns' ? folding.value : undefined;
    return found instanceof JavaType && !mayFind(call, found) ? undefined : folding;
  };

  const ofLookup: MethodModels<CallModel> = {
    in: ({ arguments: [receiver, type] }) => {
      const { rights } = meaningOf(receiver);
      return rights && type instanceof JavaType ? lookup(rightsIn(rights, type)) : undefined;
    },
    findClass,
    'findStatic findVirtual findSpecial': findMethod,
    findConstructor,
    'findGetter findSetter findStaticGetter findStaticSetter': findField(accessorHandle),
    'findVarHandle findStaticVarHandle': findField(varHandle),
    'unreflect unreflectSpecial unreflectConstructor': unreflectMethod,
    'unreflectGetter unreflectSetter': unreflectField(accessorHandle),
    unreflectVarHandle: unreflectField(varHandle),
  };

  // The compiler turns it into a plain call, and the handle stays out of the image. Making the handle has registered
  // its targets, except in the JDK, whose handles give theirs only when they are scanned.
  const invokeConstant: CallModel = (call) =>
    call.arguments[0] && !isInJdk(call) ? { kind: 'returns', value: ANYTHING } : undefined;

  // The JDK's own wrappers, which the builder inlines. If no class is given, they use the look-up class.
  const wrapping = (model: CallModel): CallModel =>
    onConstant((call) => {
      const [receiver, ...rest] = call.arguments;
      return model(rest.length === 2 ? { ...call, arguments: [receiver, call.callingClass, ...rest] } : call);
    });

  return {
    'jdk.internal.invoke.MhUtil': {
      findVarHandle: wrapping(findField(varHandle)),
      'findVirtual findStatic': wrapping(findMethod),
    },
    [LOOKUP]: Object.fromEntries(Object.entries(ofLookup).map(([names, model]) => [names, onConstant(model)])),
    'java.lang.invoke.MethodType': methodTypeCalls(build),
    'java.lang.invoke.MethodHandles': {
      'lookup()': ({ callingClass }) => lookup(fullRightsOf(callingClass)),
      publicLookup: () => lookup(PUBLIC_RIGHTS),
      privateLookupIn: ({ arguments: [type, caller] }) => {
        const { rights } = meaningOf(caller);
        return rights && type instanceof JavaType ? lookup(privateRightsIn(access, rights, type)) : undefined;
      },
    },
    'java.lang.invoke.MethodHandle': {
      'invoke invokeExact': invokeConstant,
      asType: ({ arguments: [handle, type] }) =>
        handle instanceof Folded && type instanceof Folded ? { kind: 'returns', value: handle } : undefined,
    },
  };
}

function onConstant(model: CallModel): CallModel {
  return (call) => (call.arguments[0] instanceof Folded ? model(call) : undefined);
}

function methodTypeCalls({ hierarchy }: Build): MethodModels<CallModel> {
  /** Flattens classes, arrays of classes and the parameters of method types into one list. */
  const typesOf = (parts: readonly Argument[]): JavaType[] | undefined =>
    allOrNone(
      parts.map((part) =>
        part instanceof JavaType ? [part] : (meaningOf(part).signature?.slice(1) ?? classesOf(part)),
      ),
    )?.flat();
  const fold = (signature: readonly JavaType[] | undefined): Folding | undefined =>
    signature && { kind: 'returns', value: new Folded(hierarchy.get(`${INVOKE}.MethodType`), { signature }) };

  return {
    methodType: (call) => fold(typesOf(call.arguments)),
    changeReturnType: ({ arguments: [type, result] }) => fold(typesOf([result, type])),
    appendParameterTypes: ({ arguments: [type, more] }) => fold(typesOf([meaningOf(type).signature?.[0], type, more])),
  };
}

function methodDescriptorOf(methodType: Argument): string | undefined {
  const [result, ...parameters] = meaningOf(methodType).signature ?? [];
  return result && `(${descriptorsOf(parameters)})${result.descriptor}`;
}

/** The JDK has a class for each kind of value and of field: `VarHandleInts$FieldInstanceReadWrite`. */
function varHandleClassOf({ descriptor, isPrimitive, isStatic, isFinal }: JavaField): string {
  const value = isPrimitive ? typeNameOf(descriptor) : 'reference';
  const values = `${capitalized(value)}s`;
  return `${INVOKE}.VarHandle${values}$Field${isStatic ? 'Static' : 'Instance'}Read${isFinal ? 'Only' : 'Write'}`;
}
