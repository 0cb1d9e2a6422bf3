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
        const message = `the native method ${name} ${verb} ${type.name}, which is not registered for JNI`;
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
      subject: type.name,
      message: `it is uncertain whether the native method ${name} will work: it takes ${type.name}, which is not registered for JNI`,
      fix: 'Register the members that the native code uses, with "jniAccessible": true. The tracing agent finds them.',
      ...locate(build, site),
    }),
  );
  return [...made('returns', [returns]), ...made('throws', classListAttribute(attributes, 'Exceptions')), ...taken];
}
