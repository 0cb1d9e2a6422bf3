/**
 * What reflection tells of a declaration: its parameters, its generic signature, the class around it. The models read the
 * class file, and the JDK's own code makes the objects from that, so that they are those which the builder has.
 */
import { classAttribute, innerClassesOf, textAttribute } from '../../input/classfile/attributes.ts';
import type { ByteReader } from '../../input/classfile/byte-reader.ts';
import { JavaType } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { invoke } from '../dispatch.ts';
import { hashOf } from '../strings.ts';
import { JavaObject, type JavaValue } from '../values.ts';
import { loadClass } from './classes.ts';
import { interpret } from './interpret.ts';
import { memberOf, methodOf } from './members.ts';
import { classOf, type Model, type Models } from './model.ts';

type JvmModel = Model<BuildTimeJvm>;

function signatureOf(subject: JavaValue): string | null {
  const { definition } = subject instanceof JavaType ? subject : memberOf(subject);
  return textAttribute(definition.attributes, 'Signature') ?? null;
}

const getGenericInfo: JvmModel = (jvm, [subject], { owner }) => {
  const signature = signatureOf(subject);
  if (signature === null) return null;
  const repository = owner.name.replace(/^.*\./, 'sun.reflect.generics.repository.');
  return invoke(jvm, `${repository}Repository#make`, signature, invoke(jvm, `${owner.name}#getFactory`, subject));
};

function declaringClassOf(jvm: BuildTimeJvm, { name, definition }: JavaType): JavaValue {
  const outer = innerClassesOf(definition.attributes).find((it) => it.name === name)?.outer;
  return outer ? loadClass(jvm, outer, false) : null;
}

/** For a local or an anonymous class, the class that has its code. */
function enclosingNameOf(type: JavaValue): string | undefined {
  return classAttribute(classOf(type).definition.attributes, 'EnclosingMethod');
}

const getEnclosingClass: JvmModel = (jvm, [type]) => {
  const name = enclosingNameOf(type);
  return name ? loadClass(jvm, name, false) : declaringClassOf(jvm, classOf(type));
};

function classNamed(jvm: BuildTimeJvm, name: string): JavaType {
  return jvm.hierarchy.find(name) ?? jvm.raise('java.lang.NoClassDefFoundError', name);
}

const getParameterTypes: JvmModel = (jvm, [method]) =>
  jvm.makeArray(
    'java.lang.Class',
    methodOf(method).signature.parameters.map((name) => classNamed(jvm, name)),
  );

function parameterTableOf(method: JavaValue): ByteReader | undefined {
  return methodOf(method).definition.attributes?.find('MethodParameters');
}

const getParameters: JvmModel = (jvm, [executable]) => {
  const { definition, signature } = methodOf(executable);
  const table = parameterTableOf(executable);
  table?.skip(1);
  const parameters = signature.parameters.map((_, index) => {
    const nameIndex = table?.u2();
    const name = (nameIndex && definition.attributes?.pool.text(nameIndex)) || `arg${index}`;
    return jvm.make('java.lang.reflect.Parameter', { name, modifiers: table?.u2() ?? 0, executable, index });
  });
  return jvm.makeArray('java.lang.reflect.Parameter', parameters);
};

export const SIGNATURES: Models<BuildTimeJvm> = {
  'java.lang.Class': {
    getGenericInfo,
    getEnclosingClass,
    'getDeclaringClass getDeclaringClass0': (jvm, [type]) => declaringClassOf(jvm, classOf(type)),
    isLocalOrAnonymousClass: (_, [type]) => Number(enclosingNameOf(type) !== undefined),
    isAnonymousClass: (_, [type]) => Number(enclosingNameOf(type) !== undefined && /\$\d+$/.test(classOf(type).name)),
    isHidden: (_, [type]) => Number(classOf(type).definition.generated === 'lambda'),
    isRecord: (_, [type]) => Number(classOf(type).superclass?.name === 'java.lang.Record'),
    // The JDK's code marks a class that has none with an empty string.
    getCanonicalName: (jvm, [type]) => invoke(jvm, 'java.lang.Class#getCanonicalName0', type) || null,
    'getFactory getGenericSuperclass getGenericInterfaces getTypeParameters': interpret,
    'getCanonicalName0 isMemberClass isSynthetic': interpret,
  },
  'java.lang.reflect.Constructor java.lang.reflect.Method java.lang.reflect.Field': {
    getGenericInfo,
    'getGenericSignature getSignature': (_, [member]) => signatureOf(member),
    'getParameterTypes getSharedParameterTypes': getParameterTypes,
    getParameterCount: (_, [method]) => methodOf(method).parts.length - 1,
    getReturnType: (jvm, [method]) => classNamed(jvm, methodOf(method).signature.returns),
    equals: (_, [member, other]) => Number(other instanceof JavaObject && other.members?.[0] === memberOf(member)),
    'getFactory hasGenericInformation getGenericType getGenericReturnType getGenericParameterTypes': interpret,
    hashCode: (_, [member]) => hashOf(`${memberOf(member)}`),
    'getTypeParameters isBridge isDefault isSynthetic isVarArgs': interpret,
  },
  'java.lang.reflect.Executable': {
    'getParameters privateGetParameters': getParameters,
    hasRealParameterData: (_, [method]) => Number(parameterTableOf(method) !== undefined),
    'getAllGenericParameterTypes getGenericParameterTypes isSynthetic isVarArgs': interpret,
  },
};
