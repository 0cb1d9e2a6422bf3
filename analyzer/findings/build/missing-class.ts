/** The builder puts off a reference that does not resolve until run time, unless its class must link at build time. */

import { memoized } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import type { Build } from '../../graal/build.ts';
import { isOfTheBuilder } from '../../graal/class-lists.ts';
import { linksAtBuildTime } from '../../graal/plugins/initialization/linking.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { Unresolved } from '../../jvm/links.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { fixOf } from '../modules/denials.ts';
import { distinctSites, locate } from '../sites.ts';
import { buildFailure, isSureToBeReached } from './initialized-classes.ts';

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
    ...fixedPoint.methods.filter(({ owner }) => mustLink(owner)).flatMap((method) => missingCatchTypes(build, method)),
  ];
  return distinctSites(references, ownership)
    .filter(({ name }) => isSure(name))
    .map((reference) => findingAt(inspection, reference));
};

/** With those that the method may not access. */
export function missingCatchTypes({ hierarchy }: Build, method: JavaMethod): Unresolved[] {
  const handlers = unlessMalformed(() => {
    const { code } = method.definition;
    return code?.handlers
      .filter(({ catchType }) => catchType !== 0)
      .map(({ catchType, target }) => ({ name: code.context.pool.className(catchType), method, bci: target }));
  });
  const isMissing = ({ name }: Unresolved): boolean =>
    !hierarchy.find(name) || (!method.definition.substituted && !!hierarchy.denialOfLinking(method.owner.name, name));
  return handlers?.filter(isMissing) ?? [];
}

function findingAt(inspection: Inspection, reference: Unresolved): Finding {
  const { build } = inspection;
  const { name, method } = reference;
  const isMember = name.includes('#');
  const state = isMember
    ? 'does not exist'
    : build.program.sourceOf(name)
      ? 'cannot be loaded'
      : 'is not found on the class path or module path';
  const supply = isMember ? 'Use the version of the library that it was compiled against' : 'Add the JAR that it needs';
  const cause = `${method.owner.name} must link at build time, and uses ${name}, which ${state}`;
  const denial = build.hierarchy.denialOfLinking(method.owner.name, name);
  return {
    id: 'missing-class',
    subject: name,
    ...buildFailure(isSureToBeReached(inspection, method.owner), cause),
    fix: `${supply}, or narrow --link-at-build-time so that it leaves out ${method.owner.name}.`,
    ...(denial && fixOf(inspection, denial)),
    ...locate(build, reference),
  };
}
