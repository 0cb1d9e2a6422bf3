/** The annotations that a feature reads from classes and members. They never enter the image, so none is a proxy. */
import { Access } from '../../classfile/access.ts';
import { type Annotation, annotationDefaultOf, annotationsOf, type ElementValue } from '../../classfile/annotations.ts';
import { type JavaMethod, JavaType } from '../../flow/hierarchy/types.ts';
import type { Host } from '../interpreter/host.ts';
import { memberOf } from '../interpreter/models/members.ts';
import { classOf, type Model, modelLookup, object } from '../interpreter/models/model.ts';
import { Stuck } from '../interpreter/signals.ts';
import type { JavaObject, Value } from '../interpreter/values.ts';

const INSTANCE = '$$Instance';

const written = new WeakMap<JavaObject, Annotation>();

function find(subject: Value, wanted: Value): Annotation | undefined {
  const { name, definition } = classOf(wanted);
  const isInherited = annotationsOf(definition.attributes).some(
    ({ type }) => type === 'java.lang.annotation.Inherited',
  );
  const holders =
    subject instanceof JavaType
      ? subject.supertypes.filter((type) => type === subject || (isInherited && !type.isInterface))
      : [memberOf(subject)];
  return holders.flatMap((holder) => annotationsOf(holder.definition.attributes)).find(({ type }) => type === name);
}

function instantiate(host: Host, annotation: Annotation): Value {
  const name = annotation.type + INSTANCE;
  const flags = Access.Public | Access.Native;
  const methods = host.type(annotation.type).methods.map((it) => ({ name: it.name, descriptor: it.descriptor, flags }));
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
  const byDefault = annotationDefaultOf(owner.interfaces[0].method(name)?.definition.attributes);
  return elementValue(host, written.get(object(instance))?.elements.get(name) ?? byDefault, signature.returns);
};

const READING: Readonly<Record<string, Model<Host>>> = {
  getAnnotation(host, [subject, wanted]) {
    const annotation = find(subject, wanted);
    return annotation ? instantiate(host, annotation) : null;
  },
  isAnnotationPresent: (_, [subject, wanted]) => Number(find(subject, wanted) !== undefined),
};

const HOLDERS = ['AccessibleObject', 'Executable', 'Constructor', 'Method', 'Field'];

const readingModelOf = modelLookup<Host>({
  'java.lang.Class': READING,
  ...Object.fromEntries(HOLDERS.map((name) => [`java.lang.reflect.${name}`, READING])),
});

export function annotationModelOf(method: JavaMethod): Model<Host> | undefined {
  return method.owner.name.endsWith(INSTANCE) ? readElement : readingModelOf(method);
}
