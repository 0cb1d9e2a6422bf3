/** The annotations of classes and members. An object of a made-up class stands for the JDK's proxy. */
import { Access } from '../../input/classfile/access.ts';
import {
  type Annotation,
  annotationDefaultOf,
  annotationsOf,
  type ElementValue,
} from '../../input/classfile/annotations.ts';
import { ModelIndex } from '../../jvm/model-table.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Host } from '../host.ts';
import { Stuck } from '../signals.ts';
import type { JavaObject, Value } from '../values.ts';
import { memberOf } from './members.ts';
import { classOf, type Model, object } from './model.ts';

const INSTANCE = '$$Instance';
const ANNOTATION = 'java.lang.annotation.Annotation';

const written = new WeakMap<JavaObject, Annotation>();

/** Those whose class is missing are left out, as the JVM does. */
function declaredOn(host: Host, subject: Value): Annotation[] {
  const { definition } = subject instanceof JavaType ? subject : memberOf(subject);
  return annotationsOf(definition.attributes).filter(({ type }) => host.hierarchy.find(type));
}

function presentOn(host: Host, subject: Value): Annotation[] {
  const declared = declaredOn(host, subject);
  const above = subject instanceof JavaType && subject.superclass ? presentOn(host, subject.superclass) : [];
  const isInherited = ({ type }: Annotation): boolean =>
    !declared.some((own) => own.type === type) &&
    declaredOn(host, host.type(type)).some((meta) => meta.type === 'java.lang.annotation.Inherited');
  return [...above.filter(isInherited), ...declared];
}

function instantiate(host: Host, annotation: Annotation): Value {
  const name = annotation.type + INSTANCE;
  const flags = Access.Public | Access.Native;
  const answered = [
    ...host.type(annotation.type).methods,
    host.method(host.type(ANNOTATION), 'annotationType', '()Ljava/lang/Class;'),
  ];
  const methods = answered.map((it) => ({ name: it.name, descriptor: it.descriptor, flags }));
  const header = { name, flags: Access.Final, superName: 'java.lang.Object', interfaceNames: [annotation.type] };
  host.hierarchy.define({ ...header, fields: [], methods, generated: 'builder' });
  const instance = host.make(name);
  written.set(instance, annotation);
  return instance;
}

function elementValue(host: Host, element: ElementValue | undefined, typeName: string): Value {
  switch (element?.kind) {
    case 'literal':
      return element.value;
    case 'class':
      return host.type(element.type);
    case 'annotation':
      return instantiate(host, element);
    case 'array': {
      const component = typeName.slice(0, -'[]'.length);
      return host.makeArray(
        component,
        element.values.map((each) => elementValue(host, each, component)),
      );
    }
    default: {
      const constant = element && host.type(element.type).field(element.name);
      if (!constant) throw new Stuck('an element has no value');
      return host.getStatic(constant);
    }
  }
}

const readElement: Model<Host> = (host, [instance], { owner, name, signature }) => {
  const [type] = owner.interfaces;
  if (name === 'annotationType') return type;
  const byDefault = annotationDefaultOf(type.method(name)?.definition.attributes);
  return elementValue(host, written.get(object(instance))?.elements.get(name) ?? byDefault, signature.returns);
};

function findingOne(among: typeof presentOn): Model<Host> {
  return (host, [subject, wanted]) => {
    const annotation = among(host, subject).find(({ type }) => type === classOf(wanted).name);
    return annotation ? instantiate(host, annotation) : null;
  };
}

function listing(among: typeof presentOn): Model<Host> {
  return (host, [subject]) =>
    host.makeArray(
      ANNOTATION,
      among(host, subject).map((annotation) => instantiate(host, annotation)),
    );
}

const READING: Readonly<Record<string, Model<Host>>> = {
  getAnnotation: findingOne(presentOn),
  getDeclaredAnnotation: findingOne(declaredOn),
  getAnnotations: listing(presentOn),
  getDeclaredAnnotations: listing(declaredOn),
  isAnnotationPresent: (host, [subject, wanted]) =>
    Number(presentOn(host, subject).some(({ type }) => type === classOf(wanted).name)),
};

const READING_MODELS = new ModelIndex({
  'java.lang.Class java.lang.reflect.AccessibleObject java.lang.reflect.Executable': READING,
  'java.lang.reflect.Constructor java.lang.reflect.Method java.lang.reflect.Field': READING,
});

export function annotationModelOf(method: JavaMethod): Model<Host> | undefined {
  return method.owner.name.endsWith(INSTANCE) ? readElement : READING_MODELS.of(method);
}

/** The annotation interface, if the object stands for an annotation. */
export function annotationTypeOf(instance: JavaObject): JavaType | undefined {
  return written.has(instance) ? instance.type.interfaces[0] : undefined;
}
