/**
 * What every image holds. The floor is given by its causes, so that its methods are analysed along with the program's
 * and take in the program's values. What the causes leave unexplained is added at the end.
 */
import { Unknown } from '../../flow/constants.ts';
import type { Fact, Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from '../dynamic/registries.ts';
import type { RecordedJdk } from './recorded-jdk.ts';
import { factsOf } from './summaries.ts';

const reason = { kind: 'floor' } as const;

export function floorListener(build: Build, { profile, heap }: RecordedJdk, registries: Registries): Listener {
  const { hierarchy, discoveries } = build;
  const { steps, resources, classes } = profile.floor();
  let completed = false;

  function* remainder(): Iterable<Fact> {
    for (const [name, [instantiated, ...methods]] of Object.entries(classes)) {
      const type = hierarchy.find(name);
      if (!type) continue;
      if (instantiated && !discoveries.isInstantiated(type)) yield { kind: 'instantiated', type, reason };
      else if (!discoveries.isReachable(type)) yield { kind: 'reachable', type, reason };
      for (const signature of methods) {
        const open = signature.indexOf('(');
        const method = type.method(signature.slice(0, open), signature.slice(open));
        if (method && !discoveries.isReachable(method)) yield { kind: 'present', method, reason };
      }
    }
  }

  return {
    start() {
      for (const { name, module } of resources) registries.resources.add(name, module, { reason });
      return factsOf(steps, hierarchy, heap, reason).map(confined);
    },
    idle() {
      if (completed) return undefined;
      completed = true;
      return [...remainder()];
    },
  };
}

/** The builder's code calls a collection's method only on the kind of collection that it was seen to have. */
function confined(fact: Fact): Fact {
  if (fact.kind !== 'invoked' || fact.method.owner.name !== 'java.util.Collection') return fact;
  const [receiver] = fact.arguments?.[0] ?? [];
  return receiver instanceof Unknown && !receiver.exact ? { ...fact, bound: receiver.type } : fact;
}
