/** The builder puts off a reference that does not resolve until run time, unless its class must link at build time. */

import { memoized } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { isOfTheBuilder } from '../../graal/class-lists.ts';
import { linksAtBuildTime } from '../../graal/plugins/initialization/linking.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { Unresolved } from '../../jvm/links.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { distinctSites, locate } from '../sites.ts';

const OF_THE_JDK = /^(java|jdk|sun)\./;

export const missingClasses: Rule = (inspection) => {
  const { build, fixedPoint, ownership, profile } = inspection;
  const { request, program } = build;
  if (!request.options.some(({ name }) => name.startsWith('LinkAtBuildTime'))) return [];
  const mustLink = memoized(
    (type: JavaType) => ownership.ofType(type) !== 'jdk' && linksAtBuildTime(program, type.name),
  );
  // What another JDK lacks, the builder's may have.
  const isSure = (name: string): boolean =>
    !isOfTheBuilder(name) && (program.jdk.feature === profile.jdk || !OF_THE_JDK.test(name));
  const references = [
    ...fixedPoint.unresolved.filter(({ method }) => mustLink(method.owner)),
    ...fixedPoint.methods
      .filter(({ owner }) => mustLink(owner))
      .flatMap((method) => missingCatchTypes(inspection, method)),
  ];
  return distinctSites(references, ownership)
    .filter(({ name }) => isSure(name))
    .map((reference) => findingAt(inspection, reference));
};

function missingCatchTypes({ build }: Inspection, method: JavaMethod): Unresolved[] {
  const handlers = unlessMalformed(() => {
    const { code } = method.definition;
    return code?.handlers
      .filter(({ catchType }) => catchType !== 0)
      .map(({ catchType, target }) => ({ name: code.context.pool.className(catchType), method, bci: target }));
  });
  return handlers?.filter(({ name }) => !build.hierarchy.find(name)) ?? [];
}

function findingAt({ build }: Inspection, reference: Unresolved): Finding {
  const { name, method } = reference;
  const isMember = name.includes('#');
  const state = isMember ? 'does not exist' : build.program.sourceOf(name) ? 'cannot be loaded' : 'is on no path';
  const supply = isMember ? 'Use the version of the library that it was compiled against' : 'Add the JAR that it needs';
  return {
    id: 'missing-class',
    severity: 'error',
    subject: name,
    message: `the build will fail: ${method.owner.name} must link at build time, and uses ${name}, which ${state}`,
    fix: `${supply}, or narrow --link-at-build-time so that it leaves out ${method.owner.name}.`,
    ...locate(build, reference),
  };
}
