/** Library knowledge: what a library or the JDK reaches by a convention which no name or value in the program shows. */
import type { JavaType } from '../../jvm/types.ts';
import { atMost, type Demand, type Likelihood, type Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { callsTo, callText, lookupsOf, originAt } from '../lookups.ts';
import { isPublic } from '../members.ts';
import { HIJRAH_DATES } from '../run-time/java-home.ts';
import { classLiteralsIn } from '../values/code-index.ts';
import { classesIn } from '../values/value.ts';
import { needsToMake } from './configured-class.ts';

interface Convention {
  /** The calls that set it off. */
  readonly calls: readonly string[];
  readonly needs: (inspection: Inspection) => Need[];
  readonly likelihood: Likelihood;
}

const FIELD_ACCESSOR_TABLES = ['GeneratedMessage', 'GeneratedMessageV3'].map(
  (base) => `com.google.protobuf.${base}$FieldAccessorTable#ensureFieldAccessorsInitialized`,
);
const MESSAGE_OR_ENUM = /^com\.google\.protobuf\.(Message|ProtocolMessageEnum)$/;

const CONVENTIONS: readonly Convention[] = [
  {
    // JavaFX takes the name of the class to start from the stack.
    calls: ['javafx.application.Application#launch'],
    needs: (inspection) =>
      inspection.ownClasses
        .filter(
          (type) => type.isConcrete && type.supertypes.some(({ name }) => name === 'javafx.application.Application'),
        )
        .flatMap((type) => needsToMake(inspection, type)),
    likelihood: 'certain',
  },
  {
    // JMX takes the attributes and operations of a bean from the interface that is named so.
    calls: ['javax.management.MBeanServer#registerMBean'],
    needs: ({ ownClasses, members }) =>
      ownClasses
        .filter((type) => type.isInterface && /MX?Bean$/.test(type.name))
        .flatMap((type) => members.methods(type, 'Public') ?? [])
        .map((member) => ({ kind: 'access', member })),
    likelihood: 'likely',
  },
  {
    // The JDK makes the functions of an XPath expression from a table of classes.
    calls: ['compile', 'evaluate', 'evaluateExpression'].map((name) => `javax.xml.xpath.XPath#${name}`),
    needs: (inspection) =>
      madeFromTable(inspection, 'com.sun.org.apache.xpath.internal.compiler.FunctionTable', '<clinit>'),
    likelihood: 'possible',
  },
  {
    // The builder includes the parser's messages only with a SchemaFactory. A schema needs them even if it is right.
    calls: ['javax.xml.parsers.DocumentBuilderFactory#setAttribute', 'javax.xml.parsers.SAXParser#setProperty'],
    needs: () => ['msg.XMLSchemaMessages', 'xpath.regex.message'].map(xercesBundle),
    likelihood: 'possible',
  },
  {
    calls: [
      'javax.xml.parsers.DocumentBuilder#parse',
      'javax.xml.parsers.SAXParser#parse',
      'org.xml.sax.XMLReader#parse',
    ],
    needs: () => [xercesBundle('msg.XMLMessages')],
    likelihood: 'possible',
  },
  {
    calls: ['java.beans.PropertyEditorManager#findEditor'],
    needs: (inspection) => madeFromTable(inspection, 'com.sun.beans.finder.PropertyEditorFinder', '<init>'),
    likelihood: 'likely',
  },
  {
    calls: HIJRAH_DATES,
    needs: () => [inJdk('java/time/chrono/hijrah-config-Hijrah-umalqura_islamic-umalqura.properties')],
    likelihood: 'certain',
  },
  {
    calls: ['javax.sql.rowset.RowSetProvider#newFactory'],
    needs: (inspection) => [
      { kind: 'bundle', name: 'com.sun.rowset.RowSetResourceBundle' },
      inJdk('javax/sql/rowset/rowset.properties'),
      ...madeByName(inspection, 'com.sun.rowset.providers.RIOptimisticProvider'),
    ],
    likelihood: 'likely',
  },
  {
    calls: [
      'javax.xml.crypto.dsig.XMLSignatureFactory#getInstance',
      'javax.xml.crypto.dsig.TransformService#getInstance',
    ],
    needs: (inspection) => [
      { kind: 'bundle', name: 'com.sun.org.apache.xml.internal.security/resource/xmlsecurity' },
      ...madeFromTable(
        inspection,
        'com.sun.org.apache.xml.internal.security.c14n.Canonicalizer',
        'registerDefaultAlgorithms',
      ),
    ],
    likelihood: 'likely',
  },
  {
    // Protocol Buffers derive the names of a message's accessors from its descriptor, to print or to compare it.
    calls: FIELD_ACCESSOR_TABLES,
    needs: (inspection) =>
      lookupsOf(inspection, FIELD_ACCESSOR_TABLES, [1, 2])
        .flatMap(({ values }) => classesIn(values) ?? [])
        .flatMap((type) => needsOfMessage(inspection, type)),
    likelihood: 'likely',
  },
];

export function conventionDemands(inspection: Inspection): Demand[] {
  return CONVENTIONS.flatMap(({ calls, needs, likelihood }) => {
    const call = callsTo(inspection, calls).at(0);
    if (!call) return [];
    const origin = originAt(inspection, call);
    const ceiling = origin.standing === 'own' ? 'certain' : origin.standing === 'library' ? 'likely' : 'possible';
    const cause = { likelihood: atMost(likelihood, ceiling), origin, by: callText(call) };
    return needs(inspection).map((need) => ({ need, ...cause }));
  });
}

function xercesBundle(name: string): Need {
  return { kind: 'bundle', name: `com.sun.org.apache.xerces.internal.impl.${name}` };
}

function inJdk(name: string): Need {
  return { kind: 'resource', name, isInJdk: true };
}

function madeByName(inspection: Inspection, className: string): Need[] {
  const type = inspection.build.hierarchy.find(className);
  return type ? needsToMake(inspection, type) : [];
}

/** For the class literals with which a method fills a table, as far as they are of its own module's internals. */
function madeFromTable(inspection: Inspection, className: string, methodName: string): Need[] {
  const method = inspection.build.hierarchy.find(className)?.method(methodName);
  return (method ? classLiteralsIn(inspection.code, method) : [])
    .filter(({ name }) => name.startsWith('com.sun.'))
    .flatMap((type) => needsToMake(inspection, type));
}

/** The accessors of a message or its builder, and the ways to make the messages and enums that they return. */
function needsOfMessage({ build, members }: Inspection, type: JavaType): Need[] {
  const accessors = (members.methods(type, 'Declared') ?? []).filter(
    (each) => isPublic(each) && /^(get|has|set|add|clear)[A-Z]/.test(each.name),
  );
  const makers = accessors
    .flatMap(({ returnType }) => build.hierarchy.findByDescriptor(returnType) ?? [])
    .filter(({ supertypes }) => supertypes.some(({ name }) => MESSAGE_OR_ENUM.test(name)))
    .flatMap((each) => members.methods(each, 'Declared') ?? [])
    .filter(({ name }) => ['newBuilder', 'getDefaultInstance', 'valueOf', 'getValueDescriptor'].includes(name));
  return [...accessors, ...makers].map((member) => ({ kind: 'access', member }));
}
