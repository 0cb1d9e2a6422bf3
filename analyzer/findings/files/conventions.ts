/** Library knowledge: the classes that a library or the JDK reflects on by a convention which no name or value shows. */
import { Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Demand, Likelihood, Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { callsTo, callText, lookupsOf, originAt } from '../lookups.ts';
import { isPublic } from '../members.ts';
import { classesIn } from '../values/value.ts';
import { needsToMake } from './configured-class.ts';

interface Convention {
  /** The calls that set it off. */
  readonly calls: readonly string[];
  readonly classes: (inspection: Inspection) => readonly JavaType[];
  readonly needs: (inspection: Inspection, type: JavaType) => Need[];
  readonly likelihood: Likelihood;
}

const FIELD_ACCESSOR_TABLES = ['GeneratedMessage', 'GeneratedMessageV3'].map(
  (base) => `com.google.protobuf.${base}$FieldAccessorTable#ensureFieldAccessorsInitialized`,
);

const CONVENTIONS: readonly Convention[] = [
  {
    // JavaFX takes the name of the class to start from the stack.
    calls: ['javafx.application.Application#launch'],
    classes: ({ ownClasses }) =>
      ownClasses.filter(
        (type) => type.isConcrete && type.supertypes.some(({ name }) => name === 'javafx.application.Application'),
      ),
    needs: needsToMake,
    likelihood: 'certain',
  },
  {
    // JMX takes the attributes and operations of a bean from the interface that is named so.
    calls: ['javax.management.MBeanServer#registerMBean'],
    classes: ({ ownClasses }) => ownClasses.filter((type) => type.isInterface && /MX?Bean$/.test(type.name)),
    needs: needsToInvoke,
    likelihood: 'likely',
  },
  {
    // The JDK makes the functions of an XPath expression from a table of classes.
    calls: [
      'javax.xml.xpath.XPath#compile',
      'javax.xml.xpath.XPath#evaluate',
      'javax.xml.xpath.XPath#evaluateExpression',
    ],
    classes: (inspection) => literalsIn(inspection, 'com.sun.org.apache.xpath.internal.compiler.FunctionTable'),
    needs: needsToMake,
    likelihood: 'possible',
  },
  {
    // Protocol Buffers derive the names of a message's accessors from its descriptor, to print or to compare it.
    calls: FIELD_ACCESSOR_TABLES,
    classes: (inspection) =>
      lookupsOf(inspection, FIELD_ACCESSOR_TABLES, [1, 2]).flatMap(({ values }) => classesIn(values) ?? []),
    needs: needsOfMessage,
    likelihood: 'likely',
  },
];

export function conventionDemands(inspection: Inspection): Demand[] {
  return CONVENTIONS.flatMap(({ calls, classes, needs, likelihood }) => {
    const call = callsTo(inspection, calls).at(0);
    if (!call) return [];
    const origin = originAt(inspection, call);
    const cause = { likelihood: origin.standing === 'prepared' ? 'possible' : likelihood, origin, by: callText(call) };
    return classes(inspection).flatMap((type) => needs(inspection, type).map((need) => ({ need, ...cause })));
  });
}

function needsToInvoke({ members }: Inspection, type: JavaType): Need[] {
  return (members.methods(type, 'Public') ?? []).map((member) => ({ kind: 'access', member }));
}

/** The accessors of a message or its builder, and the ways to make the messages and enums that they return. */
function needsOfMessage({ build, members }: Inspection, type: JavaType): Need[] {
  const accessors = (members.methods(type, 'Declared') ?? []).filter(
    (each) => isPublic(each) && /^(get|has|set|add|clear)[A-Z]/.test(each.name),
  );
  const makers = accessors
    .flatMap(({ returnType }) => build.hierarchy.findByDescriptor(returnType) ?? [])
    .filter(({ supertypes }) =>
      supertypes.some(({ name }) => /^com\.google\.protobuf\.(Message|ProtocolMessageEnum)$/.test(name)),
    )
    .flatMap((each) => members.methods(each, 'Declared') ?? [])
    .filter(({ name }) => ['newBuilder', 'getDefaultInstance', 'valueOf', 'getValueDescriptor'].includes(name));
  return [...accessors, ...makers].map((member) => ({ kind: 'access', member }));
}

/** The class literals in the initializer of a class. */
function literalsIn({ build, code }: Inspection, className: string): JavaType[] {
  const initializer = build.hierarchy.find(className)?.method('<clinit>');
  const body = initializer && code.bodyOf(initializer);
  return body?.all(Op.Class).flatMap((literal) => body.classOf(literal) ?? []) ?? [];
}
