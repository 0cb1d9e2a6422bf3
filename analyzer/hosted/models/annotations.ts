/** The annotations of classes and members. An object of a synthetic class stands for the JDK's proxy. */
import { Access } from '../../input/classfile/access.ts';
import {
  type Annotation,
  annotationDefaultOf,
  annotationsByParameterOf,
  annotationsOf,
  type ElementValue,
  readAnnotation,
} from '../../input/classfile/annotations.ts';
import { ByteReader } from '../../input/classfile/byte-reader.ts';
import type { MethodModels } from '../../jvm/model-table.ts';
import { JavaType } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { invoke } from '../dispatch.ts';
import { Stuck } from '../signals.ts';
import type { JavaObject, JavaValue } from '../values.ts';
import { interpret } from './interpret.ts';
import { memberOf, methodOf } from './members.ts';
import { classOf, elements, type Model, type Models, NOTHING, number, object } from './model.ts';

const INSTANCE = '$$Instance';
const ANNOTATION = 'java.lang.annotation.Annotation';

const written = new WeakMap<JavaObject, Annotation>();

/** Annotations whose class is missing are left out, as the JVM does. */
function declaredOn(jvm: BuildTimeJvm, subject: JavaValue): Annotation[] {
  const { definition } = subject instanceof JavaType ? subject : memberOf(subject);
  return annotationsOf(definition.attributes).filter(({ type }) => jvm.hierarchy.find(type));
}

function presentOn(jvm: BuildTimeJvm, subject: JavaValue): Annotation[] {
  const declared = declaredOn(jvm, subject);
  const above = subject instanceof JavaType && subject.superclass ? presentOn(jvm, subject.superclass) : [];
  const isInherited = ({ type }: Annotation): boolean =>
    !declared.some((own) => own.type === type) &&
    declaredOn(jvm, jvm.type(type)).some((meta) => meta.type === 'java.lang.annotation.Inherited');
  return [...above.filter(isInherited), ...declared];
}

function instantiate(jvm: BuildTimeJvm, annotation: Annotation): JavaValue {
  const name = annotation.type + INSTANCE;
  const flags = Access.Public | Access.Native;
  const answered = [
    ...jvm.type(annotation.type).methods,
    jvm.method(jvm.type(ANNOTATION), 'annotationType', '()Ljava/lang/Class;'),
  ];
  const methods = answered.map((it) => ({ name: it.name, descriptor: it.descriptor, flags }));
  const header = { name, flags: Access.Final, superName: 'java.lang.Object', interfaceNames: [annotation.type] };
  jvm.hierarchy.define({ ...header, fields: [], methods, generated: 'builder' });
  jvm.models.add({ [name]: { '*': readElement } });
  const instance = jvm.make(name);
  written.set(instance, annotation);
  return instance;
}

function elementValue(jvm: BuildTimeJvm, element: ElementValue | undefined, typeName: string): JavaValue {
  switch (element?.kind) {
    case 'literal':
      return element.value;
    case 'class':
      return jvm.type(element.type);
    case 'annotation':
      return instantiate(jvm, element);
    case 'array': {
      const component = typeName.slice(0, -'[]'.length);
      return jvm.makeArray(
        component,
        element.values.map((each) => elementValue(jvm, each, component)),
      );
    }
    default: {
      const constant = element && jvm.type(element.type).field(element.name);
      if (!constant) throw new Stuck('an element has no value');
      return jvm.getStatic(constant);
    }
  }
}

const readElement: Model<BuildTimeJvm> = (jvm, [instance], { owner, name, signature }) => {
  const [type] = owner.interfaces;
  if (name === 'annotationType') return type;
  const byDefault = annotationDefaultOf(type.method(name)?.definition.attributes);
  return elementValue(jvm, written.get(object(instance))?.elements.get(name) ?? byDefault, signature.returns);
};

function findingOne(among: typeof presentOn): Model<BuildTimeJvm> {
  return (jvm, [subject, wanted]) => {
    const annotation = among(jvm, subject).find(({ type }) => type === classOf(wanted).name);
    return annotation ? instantiate(jvm, annotation) : null;
  };
}

function listing(among: typeof presentOn): Model<BuildTimeJvm> {
  return (jvm, [subject]) => arrayOf(jvm, among(jvm, subject));
}

function arrayOf(jvm: BuildTimeJvm, annotations: readonly Annotation[]): JavaValue {
  const loadable = annotations.filter(({ type }) => jvm.hierarchy.find(type));
  return jvm.makeArray(
    ANNOTATION,
    loadable.map((annotation) => instantiate(jvm, annotation)),
  );
}

const getParameterAnnotations: Model<BuildTimeJvm> = (jvm, [member]) => {
  const { definition, signature } = methodOf(member);
  const byParameter = annotationsByParameterOf(definition.attributes);
  const arrays = signature.parameters.map((_, index, all) => arrayOf(jvm, byParameter.at(index - all.length) ?? []));
  return jvm.makeArray(`${ANNOTATION}[]`, arrays);
};

// The JDK's own code matches type annotations to the parts of a generic type. It gets their bytes, and hands each one back.

const getTypeAnnotationBytes: Model<BuildTimeJvm> = (jvm, [subject]) => {
  const { definition } = subject instanceof JavaType ? subject : memberOf(subject);
  const reader = definition.attributes?.find('RuntimeVisibleTypeAnnotations');
  return reader ? jvm.makeArray('byte', [...new Int8Array(reader.bytes.subarray(reader.at, reader.end))]) : null;
};

const parseAnnotation: Model<BuildTimeJvm> = (jvm, [buffer, , container]) => {
  const pool = classOf(container).definition.attributes?.pool;
  if (!pool) return undefined;
  const bytes = Buffer.from(elements(jvm.get(object(buffer), 'hb')).map(number));
  const reader = new ByteReader(bytes, number(jvm.get(object(buffer), 'position')));
  const annotation = readAnnotation(reader, pool);
  jvm.set(object(buffer), 'position', reader.at);
  return jvm.hierarchy.find(annotation.type) ? instantiate(jvm, annotation) : null;
};

const READING: MethodModels<Model<BuildTimeJvm>> = {
  getAnnotation: findingOne(presentOn),
  getDeclaredAnnotation: findingOne(declaredOn),
  getAnnotations: listing(presentOn),
  getDeclaredAnnotations: listing(declaredOn),
  getParameterAnnotations,
  'getRawTypeAnnotations getTypeAnnotationBytes getTypeAnnotationBytes0': getTypeAnnotationBytes,
  getConstantPool: NOTHING,
  'getAnnotatedSuperclass getAnnotatedInterfaces getAnnotatedType': interpret,
  'getAnnotatedParameterTypes getAnnotatedReturnType getAnnotatedReturnType0': interpret,
  isAnnotationPresent: (jvm, [subject, wanted]) =>
    Number(presentOn(jvm, subject).some(({ type }) => type === classOf(wanted).name)),
};

export const ANNOTATIONS: Models<BuildTimeJvm> = {
  'java.lang.Class java.lang.reflect.AccessibleObject java.lang.reflect.Executable': READING,
  'java.lang.reflect.Constructor java.lang.reflect.Method java.lang.reflect.Field': READING,
  'sun.reflect.annotation.AnnotationParser': { parseAnnotation },
  'sun.reflect.annotation.AnnotationType': {
    getInstance: (jvm, _, { owner }) => jvm.makeOpaque(owner.name),
    retention: (jvm, _, { signature }) => invoke(jvm, 'java.lang.Enum#valueOf', jvm.type(signature.returns), 'RUNTIME'),
  },
};

/** The annotation interface, if the object stands for an annotation. */
export function annotationTypeOf(instance: JavaObject): JavaType | undefined {
  return written.has(instance) ? instance.type.interfaces[0] : undefined;
}
