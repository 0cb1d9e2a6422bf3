/** Calls whose constant arguments tell the builder what to register: proxies, field updaters, offsets, serial filters. */

import { ANYTHING, isHeapObject } from '../../../../jvm/constants.ts';
import { type JavaField, JavaType } from '../../../../jvm/types.ts';
import type { Argument, CallModel, Fact } from '../../../../pointsto/listener.ts';
import type { Provenance } from '../../../../pointsto/provenance.ts';
import type { Build } from '../../../build.ts';
import { foldedAt } from '../provenance.ts';
import { accessFacts } from '../reflection.ts';
import type { Registries } from '../registries.ts';
import { serializedLambdaFacts } from '../serialization.ts';
import { findByReflectionName } from './class-calls.ts';
import { type CallModels, classesOf, meaningOf } from './folded.ts';

const ATOMIC = 'java.util.concurrent.atomic.Atomic';

export function registeringCalls(build: Build, { reflection, serialization }: Registries): CallModels {
  const proxy: CallModel = (call) => {
    const interfaces = interfacesOf(call.arguments[1]);
    return interfaces && { kind: 'stays', facts: () => reflection.proxy(interfaces, foldedAt(call)).facts };
  };

  const newUpdater: CallModel = (call) => {
    const field = declaredField(call.arguments[0], call.arguments.at(-1));
    if (!field) return undefined;
    const provenance = foldedAt(call);
    return {
      kind: 'stays',
      facts: () => [...reflection.type(field.owner, provenance), ...reflection.field(field, provenance)],
    };
  };

  const fieldOffset: CallModel = (call) => {
    const [, subject, name] = call.arguments;
    const field = meaningOf(subject).field ?? declaredField(subject, name);
    return field && { kind: 'returns', value: ANYTHING, facts: () => accessFacts(field, foldedAt(call)) };
  };

  /** A pattern such as `a.B;a.C$$Lambda*;!*` lists the classes that a stream may hold. */
  function allowedBy(filter: string, provenance: Provenance): Fact[] {
    return filter.split(';').flatMap((pattern) => {
      const [, name, lambdas] = /^(?:[^!/][^/]*\/)?([^!*=/]+?)(\$\$Lambda\*)?$/.exec(pattern) ?? [];
      const type = name && findByReflectionName(build, name.includes('[L') ? `${name};` : name);
      if (!type) return [];
      return lambdas ? serializedLambdaFacts(reflection, type, provenance) : serialization(type, provenance);
    });
  }

  return {
    'java.lang.reflect.Proxy': {
      'newProxyInstance(Ljava/lang/ClassLoader;[Ljava/lang/Class;Ljava/lang/reflect/InvocationHandler;)': proxy,
      getProxyClass: proxy,
    },
    [`${ATOMIC}IntegerFieldUpdater ${ATOMIC}LongFieldUpdater ${ATOMIC}ReferenceFieldUpdater`]: { newUpdater },
    'sun.misc.Unsafe jdk.internal.misc.Unsafe': { 'objectFieldOffset staticFieldOffset': fieldOffset },
    'java.io.ObjectInputFilter$Config': {
      createFilter: (call) => {
        const [filter] = call.arguments;
        return typeof filter === 'string'
          ? { kind: 'stays', facts: () => allowedBy(filter, foldedAt(call)) }
          : undefined;
      },
    },
    'sun.reflect.ReflectionFactory': {
      newConstructorForSerialization: (call) => {
        const [, type] = call.arguments;
        return type instanceof JavaType
          ? { kind: 'stays', facts: () => serialization(type, foldedAt(call)) }
          : undefined;
      },
    },
  };
}

/** For a proxy, an array in a constant field will do too. */
function interfacesOf(argument: Argument): JavaType[] | undefined {
  if (argument === undefined || argument === null) return undefined;
  if (isArray(argument)) return classesOf(argument);
  const elements = isHeapObject(argument) ? argument.elements() : [];
  const interfaces = elements.filter((element) => element instanceof JavaType);
  return interfaces.length > 0 && interfaces.length === elements.length ? interfaces : undefined;
}

function isArray(argument: Argument): argument is Extract<Argument, readonly unknown[]> {
  return Array.isArray(argument);
}

function declaredField(owner: Argument, name: Argument): JavaField | undefined {
  return owner instanceof JavaType && typeof name === 'string' ? owner.field(name) : undefined;
}
