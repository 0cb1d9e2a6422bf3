/** The builder makes a proxy class for each list of interfaces that it is told of, in that order. */
import type { JavaType } from '../../jvm/types.ts';
import type { DemandSource, Need } from '../demands/demand.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { demandOf, lookupsOf, uncertainty } from '../lookups.ts';
import { classesIn } from '../values/value.ts';
import { PROXIES } from './reflective-calls.ts';

const ID = 'unregistered-proxy';

export function proxyDemands(inspection: Inspection): DemandSource {
  return {
    start: () =>
      lookupsOf(inspection, PROXIES, [1]).flatMap((lookup) =>
        proxyNeedsOf(classesIn(lookup.values[0]) ?? []).map((need) => demandOf(inspection, lookup, need)),
      ),
  };
}

export const unknownProxies: Rule = (inspection) =>
  lookupsOf(inspection, PROXIES, [1])
    .filter(({ values: [interfaces] }) => !classesIn(interfaces))
    .flatMap(({ call }) => uncertainty(inspection, call, ID, 'the interfaces are only known at run time'));

/** None for a list that fails on the JVM too: one with a class in it, or with an interface twice. */
export function proxyNeedsOf(interfaces: readonly JavaType[]): Need[] {
  const isLegal = interfaces.every(({ isInterface }) => isInterface) && new Set(interfaces).size === interfaces.length;
  return isLegal && interfaces.length > 0 ? [{ kind: 'proxy', interfaces }] : [];
}
