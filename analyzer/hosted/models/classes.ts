/** The methods of `Class`, and loading a class by name. */
import { typeNameOf } from '../../../model/descriptors.ts';
import { packageOf } from '../../../model/names.ts';
import { Access } from '../../input/classfile/access.ts';
import { type InnerClass, innerClassesOf } from '../../input/classfile/attributes.ts';
import type { JavaType } from '../../jvm/types.ts';
import { invoke } from '../dispatch.ts';
import { cast, instanceTest } from '../instructions/objects.ts';
import type { Machine } from '../machine.ts';
import type { JavaValue } from '../values.ts';
import { classOf, elements, type Model, type Models, object, text } from './model.ts';

const ACC_SUPER = 0x20;

function asking(question: (type: JavaType, machine: Machine) => JavaValue | boolean): Model {
  return (machine, [type]) => {
    const answer = question(classOf(type), machine);
    return typeof answer === 'boolean' ? Number(answer) : answer;
  };
}

function nameOf(type: JavaType): string {
  return type.component ? type.descriptor.replaceAll('/', '.') : type.name;
}

function nestingOf(type: JavaType): InnerClass | undefined {
  return innerClassesOf(type.definition.attributes).find(({ name }) => name === type.name);
}

function simpleNameOf(type: JavaType): string {
  if (type.component) return `${simpleNameOf(type.component)}[]`;
  const nesting = nestingOf(type);
  if (nesting?.outer) return type.name.slice(nesting.outer.length + 1);
  return type.name.replace(nesting ? /^.*\$\d*/ : /^.*\./, '');
}

const isEnum = (type: JavaType): boolean => type.superclass?.name === 'java.lang.Enum';

function constantsOf(type: JavaType, machine: Machine): JavaValue {
  return isEnum(type) ? invoke(machine, `${type.name}#values()[${type.descriptor}`) : null;
}

export function loadClass(machine: Machine, name: string, initializes: boolean): JavaType {
  const type = machine.hierarchy.find(name.startsWith('[') ? typeNameOf(name) : name);
  if (!type || type.isPrimitive) machine.raise('java.lang.ClassNotFoundException', name);
  if (initializes) machine.initialize(type);
  return type;
}

/** The loader of the program's classes. The JDK's have none. */
function loaderOf(machine: Machine, type?: JavaType): JavaValue {
  if (type && machine.isJdk(type.element)) return null;
  return machine.canonical('loader', () => machine.makeOpaque('jdk.internal.loader.ClassLoaders$AppClassLoader'));
}

/** What the builder's compiler can work out for a constant class. */
export const FOLDED_CLASSES: Models = {
  'java.lang.Class': {
    getName: asking(nameOf),
    isArray: asking((type) => type.component !== undefined),
    isInterface: asking((type) => type.isInterface),
    isPrimitive: asking((type) => type.isPrimitive),
    isEnum: asking(isEnum),
    getModifiers: asking((type) => (nestingOf(type) ?? type).flags & ~ACC_SUPER),
    'getComponentType componentType': asking((type) => type.component ?? null),
    getSuperclass: asking((type) => (type.isInterface ? null : (type.superclass ?? null))),
    desiredAssertionStatus: asking((type, machine) => machine.assertsIn(type)),
    'getClassLoader getClassLoader0': asking((type, machine) => loaderOf(machine, type)),
    isInstance: (machine, [type, value]) => instanceTest(machine, value, classOf(type)),
    isAssignableFrom: (_, [type, other]) => Number(classOf(other).isSubtypeOf(classOf(type))),
    cast: (machine, [type, value]) => cast(machine, value, classOf(type)),
    asSubclass: (machine, [type, other]) =>
      classOf(type).isSubtypeOf(classOf(other)) ? type : machine.raise('java.lang.ClassCastException'),
    forName: (machine, [name, initializes = 1]) => loadClass(machine, text(name), initializes !== 0),
  },
};

export const CLASSES: Models = {
  'java.lang.Class': {
    getPrimitiveClass: (machine, [name]) => machine.type(text(name)),
    getSimpleName: asking(simpleNameOf),
    toString: asking((type) => (type.isPrimitive ? '' : type.isInterface ? 'interface ' : 'class ') + nameOf(type)),
    getTypeName: asking((type) => type.name),
    getPackageName: asking((type) => packageOf(type.element.name)),
    descriptorString: asking((type) => type.descriptor),
    isAnnotation: asking((type) => (type.flags & Access.Annotation) !== 0),
    arrayType: asking((type, machine) => machine.hierarchy.arrayOf(type)),
    getInterfaces: asking((type, machine) => machine.makeArray('java.lang.Class', [...type.interfaces])),
    'getEnumConstants getEnumConstantsShared': asking(constantsOf),
  },
  'java.lang.Enum': {
    'valueOf(Ljava/lang/Class;Ljava/lang/String;)Ljava/lang/Enum;': (machine, [type, name]) =>
      elements(constantsOf(classOf(type), machine)).find((it) => machine.get(object(it), 'name') === text(name)) ??
      machine.raise('java.lang.IllegalArgumentException'),
  },
  'java.lang.ClassLoader': {
    loadClass: (machine, [, name]) => loadClass(machine, text(name), false),
    getSystemClassLoader: (machine) => loaderOf(machine),
  },
  'java.lang.Thread': { getContextClassLoader: (machine) => loaderOf(machine) },
};
