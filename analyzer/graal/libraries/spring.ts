/**
 * Spring decides at run time which optional libraries are present, and keeps the answers in static boolean fields. Its
 * feature computes those while the image is built, so that the code for the absent libraries is dead.
 */

import { BuildTimeJvm } from '../../hosted/build-time-jvm.ts';
import { Linkage } from '../../hosted/linkage.ts';
import type { JavaField } from '../../jvm/types.ts';
import type { FeatureModel } from '../plugins/features/features.ts';
import { createPresenceProbe } from '../plugins/features/presence-probe.ts';

const IN_NATIVE_IMAGE = new Set([
  'org.springframework.aot.AotDetector#inNativeImage',
  'org.springframework.cglib.core.AbstractClassGenerator#inNativeImage',
  'org.springframework.core.NativeDetector#inNativeImage',
]);

const PRESENCE = [
  /^org\.springframework\..*#.*(Present|PRESENT)$/,
  /^reactor\.core\..*#.*Available$/,
  /^org\.apache\.commons\.logging\.LogAdapter#.*Present$/,
];

export const springFeature: FeatureModel = ({ hierarchy }, _registries, _reason, environment) => {
  const probe = createPresenceProbe(hierarchy);
  const jvm = new BuildTimeJvm(new Linkage(hierarchy), environment);
  function interpret(field: JavaField): number | undefined {
    const value = jvm.initializes(field.owner) ? jvm.getStatic(field) : undefined;
    return typeof value === 'number' ? value : undefined;
  }
  return {
    constantOf(field: JavaField) {
      if (field.descriptor !== 'Z' || !field.isFinal) return undefined;
      const name = field.toString();
      if (IN_NATIVE_IMAGE.has(name)) return 1;
      return PRESENCE.some((pattern) => pattern.test(name)) ? (probe(field) ?? interpret(field)) : undefined;
    },
  };
};
