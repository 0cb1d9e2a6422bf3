/** References and supertypes that the module system refuses. The builder makes each of them throw. */
import type { Denial } from '../../../model/access.ts';
import type { Finding } from '../../../model/finding.ts';
import { ALL_UNNAMED } from '../../../model/module.ts';
import { classFileOf, packageOf } from '../../../model/names.ts';
import { idleProviders } from '../../image/unreachable/configuration.ts';
import { addModules } from '../../input/modules/access-fix.ts';
import type { ModuleSource } from '../../input/modules/program.ts';
import type { Unresolved } from '../../jvm/links.ts';
import { missingCatchTypes } from '../build/missing-class.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { lookupsOf } from '../lookups.ts';
import { CLASS_LOOKUPS } from '../run-time/reflective-calls.ts';
import { distinctSites, locate } from '../sites.ts';
import { isKnownText } from '../values/value.ts';
import { findingsOf, MAY_FAIL, PROBE, WILL_FAIL } from './denials.ts';

export const inaccessibleClasses: Rule = (inspection) => {
  const { build, builder, fixedPoint, ownership } = inspection;
  const methods = fixedPoint.methods.filter(({ owner }) => ownership.ofType(owner) !== 'jdk');
  const references = [
    ...[...fixedPoint.unresolved, ...builder.registries.unloadableLookups].filter((it) => isReached(inspection, it)),
    ...methods.flatMap((method) => missingCatchTypes(build, method)),
    // No code refers to an entry point whose class cannot be verified.
    ...methods.flatMap((method) =>
      method.owner.missingClass ? { name: method.owner.missingClass, method, bci: 0 } : [],
    ),
    ...unloadableByName(inspection),
  ].filter(({ name, method }) => !name.includes('#') && ownership.ofType(method.owner) !== 'jdk');
  return [
    ...distinctSites(references, ownership).flatMap((reference) => findingsAt(inspection, reference)),
    ...unloadableProviders(inspection),
  ];
};

function isReached({ fixedPoint }: Inspection, { method, bci }: Unresolved): boolean {
  return fixedPoint.liveRangesOf(method)?.some(({ start, end }) => start <= bci && bci < end) ?? true;
}

function unloadableByName(inspection: Inspection): Unresolved[] {
  const { hierarchy } = inspection.build;
  return Object.entries(CLASS_LOOKUPS)
    .flatMap(([target, index]) => lookupsOf(inspection, [target], [index]))
    .flatMap(({ origin, values: [name] }) =>
      isKnownText(name) && hierarchy.denialOfLoading(name) ? { ...origin, name } : [],
    );
}

function findingsAt(inspection: Inspection, reference: Unresolved): Finding[] {
  const { build, ownership } = inspection;
  const { name, method } = reference;
  const user = method.owner.name;
  const denial = build.hierarchy.denialOfLinking(user, name);
  if (!denial) return unresolvedModule(inspection, reference);
  const verdict = ownership.ofType(method.owner) === 'own' ? WILL_FAIL : MAY_FAIL;
  const outcome =
    denial.used === name
      ? `${user} will throw IllegalAccessError where it uses ${name}`
      : `${user} will throw IllegalAccessError where it needs ${name}: ${brokenSupertype(denial)}`;
  return findingsOf(inspection, { denial, outcome, ...verdict, ...locate(build, reference) });
}

function brokenSupertype({ user, used }: Denial): string {
  return `${user} cannot access its supertype ${used}`;
}

/** A module of the JDK that nothing requires is not resolved, so its classes are missing rather than inaccessible. */
function unresolvedModule(inspection: Inspection, reference: Unresolved): Finding[] {
  const { build, ownership } = inspection;
  const { program, hierarchy } = build;
  const { name, method } = reference;
  const { subtype: user = method.owner.name, supertype: used = name } = hierarchy.brokenLinkOf(name) ?? {};
  const holds = ({ visible, descriptor, container }: ModuleSource): boolean =>
    !visible && descriptor.packages.includes(packageOf(used)) && container.has(classFileOf(used));
  const target = [...program.modules.values()].find(holds)?.descriptor.name;
  if (target === undefined) return [];

  const { module = ALL_UNNAMED, descriptor } = program.sourceOf(user) ?? {};
  const outcome = `${method.owner.name} will throw NoClassDefFoundError where it needs ${used}`;
  const where = { ...(ownership.ofType(method.owner) === 'own' ? WILL_FAIL : PROBE), ...locate(build, reference) };
  if (descriptor && descriptor.kind !== 'automatic') {
    const denial: Denial = { user, used, missing: [{ kind: 'reads', module, target }] };
    return findingsOf(inspection, { denial, outcome, ...where });
  }
  const message = `${outcome}, because nothing resolves module ${target}.`;
  const flag = addModules(target);
  return [
    { id: 'unread-module', subject: `${module}=${target}`, message, fix: `Add ${flag}.`, options: [flag], ...where },
  ];
}

function unloadableProviders(inspection: Inspection): Finding[] {
  const { build, reachable, ownership } = inspection;
  return idleProviders(build.program, (name) => reachable.has(name)).flatMap(
    ({ service, provider, source, place, ignored }) => {
      const denial = !ignored && reachable.has(service) && build.hierarchy.denialOfLoading(provider);
      if (!denial) return [];
      const outcome = `The provider ${provider} of ${service} cannot be loaded: ${brokenSupertype(denial)}`;
      const verdict = ownership.ofSource(source) === 'own' ? WILL_FAIL : MAY_FAIL;
      return findingsOf(inspection, { denial, outcome, ...verdict, place, premise: { kind: 'class', name: service } });
    },
  );
}
