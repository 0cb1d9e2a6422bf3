/**
 * What every image holds. The base image is given by its causes, so that its methods are analysed along with the program's
 * and take in the program's values. What the causes leave unexplained is added at the end.
 */
import { BASE_IMAGE } from '../../../model/reason.ts';
import { Unknown } from '../../jvm/constants.ts';
import type { Fact, Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from '../plugins/dynamic/registries.ts';
import { remainderOf } from './holdings.ts';
import type { RecordedJdk } from './recorded-jdk.ts';
import { factsOf } from './summaries.ts';

export function baseImageListener(build: Build, { profile, heap }: RecordedJdk, registries: Registries): Listener {
  const baseImage = profile.baseImage();
  let completed = false;

  return {
    start() {
      for (const { name, module } of baseImage.resources)
        registries.resources.add(name, module, { reason: BASE_IMAGE });
      return factsOf(baseImage.steps, build.hierarchy, heap, BASE_IMAGE).map(confined);
    },
    idle() {
      if (completed) return undefined;
      completed = true;
      return remainderOf(baseImage, build, BASE_IMAGE);
    },
  };
}

/** The builder's code calls a collection's method only on the kind of collection that it was seen to have. */
function confined(fact: Fact): Fact {
  if (fact.kind !== 'invoked' || fact.method.owner.name !== 'java.util.Collection') return fact;
  const [receiver] = fact.arguments?.[0] ?? [];
  return receiver instanceof Unknown && !receiver.exact ? { ...fact, bound: receiver.type } : fact;
}
