/**
 * What every image holds. The floor is given by its causes, so that its methods are analysed along with the program's
 * and take in the program's values. What the causes leave unexplained is added at the end.
 */
import type { Fact, Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from '../dynamic/registries.ts';
import type { Step } from './format.ts';
import type { RecordedJdk } from './recorded-jdk.ts';
import { factsOf } from './summaries.ts';

const reason = { kind: 'floor' } as const;

export function floorListener(build: Build, { profile, heap }: RecordedJdk, registries: Registries): Listener {
  const { hierarchy, discoveries } = build;
  const { steps, resources, classes } = profile.floor();
  const narrowed = new Map<string, Step[]>();
  const others = steps.filter((step) => {
    const bound = narrowedReceiverOf(step);
    if (bound) narrowed.set(bound, [...(narrowed.get(bound) ?? []), step]);
    return !bound;
  });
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
      return factsOf(others, hierarchy, heap, reason);
    },
    typeInstantiated(type) {
      const calls = type.supertypes.flatMap(({ name }) => narrowed.get(name) ?? []);
      const onIt = calls.map(([, method, , ...args]): Step => ['virtual', method, `=${type.name}`, ...args]);
      return factsOf(onIt, hierarchy, heap, reason);
    },
    idle() {
      if (completed) return undefined;
      completed = true;
      return [...remainder()];
    },
  };
}

/**
 * The subinterface to which a call of a collection's method is confined. Given all its instances at once, the engine
 * would saturate, and call the method on every collection.
 */
function narrowedReceiverOf([kind, method, receiver]: Step): string | undefined {
  const isConfined = kind === 'virtual' && method.startsWith('java.util.Collection#') && typeof receiver === 'string';
  return isConfined && receiver[0] === '<' ? receiver.slice(1) : undefined;
}
