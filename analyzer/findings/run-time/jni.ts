/**
 * Native code cannot be read, but a native method's signature tells on it: to return or throw an object it has to make
 * one, and to get at an argument's fields it has to look them up.
 */
import type { Finding } from '../../../model/finding.ts';
import { Access } from '../../input/classfile/access.ts';
import { annotationsOf } from '../../input/classfile/annotations.ts';
import { classListAttribute } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { failure } from '../lookups.ts';
import { distinctSites, locate } from '../sites.ts';

const ID = 'unregistered-jni';
/** With one of these, such as `@CFunction`, a native method does not go through JNI. */
const BUILDER_ANNOTATION = /^(org\.graalvm|com\.oracle\.svm)\./;

export const unregisteredJni: Rule = (inspection) => {
  const { fixedPoint, ownership } = inspection;
  const natives = fixedPoint.methods
    .filter((method) => method.flags & Access.Native && ownership.ofType(method.owner) !== 'jdk')
    .map((method) => ({ method, bci: 0 }));
  return distinctSites(natives, ownership).flatMap(
    ({ method }) => unlessMalformed(() => findingsFor(inspection, method)) ?? [],
  );
};

/** The builder registers what the JDK's native code needs, but for that of AWT. Its `initIDs` methods look members up. */
export const desktopJni: Rule = (inspection) => {
  const { fixedPoint, build, builder, ownership } = inspection;
  const isDesktop = ({ name }: JavaType): boolean => build.program.sourceOf(name)?.module === 'java.desktop';
  const initializers = fixedPoint.methods.filter(
    ({ flags, name, owner }) =>
      flags & Access.Native &&
      /^init\w*IDs$/.test(name) &&
      isDesktop(owner) &&
      !builder.registries.isRegistered('jni', owner.name),
  );
  // Many libraries reach AWT through a converter for images or colours that the program never uses.
  const isUsed =
    initializers.length > 0 &&
    fixedPoint.methods
      .filter(({ owner }) => /^(java\.awt|javax\.(swing|imageio))\./.test(owner.name))
      .some((method) => fixedPoint.calls.callsOf(method).some((call) => ownership.ofType(call.method.owner) === 'own'));
  return initializers.map((method) => ({
    id: ID,
    severity: isUsed ? 'warning' : 'note',
    certainty: 'may-fail',
    subject: method.owner.name,
    message: `The native code of AWT looks up members of ${method.owner.name}, which is not registered for JNI.`,
    fix: 'Run the program on a JVM with -agentlib:native-image-agent=config-merge-dir=DIR, which records what native code uses. Ship the libraries that the builder puts beside the executable.',
    ...locate(build, { method, bci: 0 }),
  }));
};

function findingsFor(inspection: Inspection, method: JavaMethod): Finding[] {
  const { build, builder, ownership } = inspection;
  const { attributes } = method.definition;
  if (annotationsOf(attributes).some(({ type }) => BUILDER_ANNOTATION.test(type))) return [];
  const unregistered = (names: readonly string[]): JavaType[] =>
    names
      .flatMap((name) => build.hierarchy.find(name)?.element ?? [])
      .filter((type) => ownership.ofType(type) !== 'jdk' && !builder.registries.isRegistered('jni', type.name));
  const { parameters, returns } = method.signature;
  const site = { method, bci: 0 };
  const name = `${method.owner.name}.${method.name}`;

  const made = (verb: string, names: readonly string[]): Finding[] =>
    unregistered(names)
      .filter(({ isConcrete }) => isConcrete)
      .map((type) => {
        const message = `The native method ${name} ${verb} ${type.name}, which is not registered for JNI.`;
        const item = {
          type: type.name,
          jniAccessible: true,
          allDeclaredConstructors: true,
          allDeclaredFields: true,
        } as const;
        return failure(inspection, site, { id: ID, subject: type.name, message, metadata: { reflection: [item] } });
      });
  const taken = unregistered(ownership.ofType(method.owner) === 'prepared' ? [] : parameters).map(
    (type): Finding => ({
      id: ID,
      severity: 'note',
      certainty: 'may-fail',
      subject: type.name,
      message: `It is uncertain whether the native method ${name} will work: it takes ${type.name}, which is not registered for JNI.`,
      fix: 'Register the members that the native code uses, with "jniAccessible": true. The tracing agent finds them.',
      ...locate(build, site),
    }),
  );
  return [...made('returns', [returns]), ...made('throws', classListAttribute(attributes, 'Exceptions')), ...taken];
}
