/** `ServiceLoader` refuses a module that does not declare that it `uses` the service. */

import type { Denial } from '../../../model/access.ts';
import { fixContextOf } from '../../image/fix-context.ts';
import { type AccessFix, accessFixOf, clauseFor } from '../../input/modules/access-fix.ts';
import type { Program } from '../../input/modules/program.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callText, type Lookup, lookupsOf } from '../lookups.ts';
import { locate } from '../sites.ts';
import { callerOf, findingsOf, MAY_FAIL, WILL_FAIL } from './denials.ts';
import { despiteOwnGrants } from './run-time-grants.ts';

const LOADER = 'java.util.ServiceLoader';

export interface ServiceLookup extends Lookup {
  readonly service: string;
  readonly denial?: Denial;
}

/** The reachable calls of `ServiceLoader` whose service is known. */
export function serviceLookups(inspection: Inspection): ServiceLookup[] {
  const { access } = inspection.build.program;
  return [
    ...lookupsOf(inspection, [`${LOADER}#load(Ljava/lang/Class;`, `${LOADER}#loadInstalled`], [0]),
    ...lookupsOf(inspection, [`${LOADER}#load(Ljava/lang/ModuleLayer;`], [1]),
  ].flatMap((lookup) => {
    const [service] = lookup.values;
    if (!(service instanceof JavaType)) return [];
    const denial = access.denialOf(callerOf(lookup.call.method), 'service-loading', service.name);
    return { ...lookup, service: service.name, denial: despiteOwnGrants(inspection, denial) };
  });
}

export const refusedServices: Rule = (inspection) => {
  const { build, ownership } = inspection;
  return serviceLookups(inspection).flatMap(({ call, origin, service, denial }) => {
    if (!denial) return [];
    return findingsOf(inspection, {
      denial,
      outcome: `${callText(call)} will throw ServiceConfigurationError for ${service}`,
      ...fixFor(inspection, denial),
      ...(ownership.ofType(origin.method.owner) === 'own' ? WILL_FAIL : MAY_FAIL),
      ...locate(build, call),
    });
  });
};

function fixFor({ build: { program }, image }: Inspection, { user, used, missing }: Denial): AccessFix {
  const context = fixContextOf(image);
  const providers = providingModules(program, used);
  const uses = missing.find(({ kind }) => kind === 'uses');
  if (!uses) return accessFixOf(missing, context, providers);
  const prerequisites = program.access.prerequisitesOfUses(user, used);
  if (prerequisites.every((permission) => clauseFor(permission, context))) {
    return accessFixOf([...prerequisites, uses], context, providers);
  }
  const call = `Call getModule().addUses(${used.replaceAll('$', '.')}.class) first: the descriptor of ${uses.module} cannot name the service.`;
  const rest = missing.filter((permission) => permission !== uses);
  const needsMore = rest.length > 0 || !providers.every(context.isInLayer);
  return { fix: needsMore ? `${call} ${accessFixOf(rest, context, providers).fix}` : call };
}

/** Those of the module path. An executable finds a provider only if its module is in the boot layer. */
function providingModules({ modules }: Program, service: string): string[] {
  return [...modules.values()]
    .filter(({ kind, descriptor }) => kind !== 'jdk' && descriptor.provides.some((each) => each.service === service))
    .map(({ descriptor }) => descriptor.name);
}
