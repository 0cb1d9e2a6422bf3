/**
 * Spring decides at run time which optional libraries are present, and keeps the answers in static boolean fields. Its
 * feature reads those from a throwaway copy of each class while the image is built, so that the code for the absent libraries is dead.
 */

import { memoized } from '../../../model/collections.ts';
import { initializeCopy } from '../../hosted/throwaway-initializer.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import type { FeatureModel } from '../plugins/features/feature-model.ts';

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

function isFlag(field: JavaField): boolean {
  return field.descriptor === 'Z' && field.isStatic && field.isFinal;
}

function isPresenceFlag(field: JavaField): boolean {
  return isFlag(field) && PRESENCE.some((pattern) => pattern.test(`${field}`));
}

export const springFeature: FeatureModel = ({ jvm }) => {
  const flagsOf = memoized((type: JavaType) => {
    const flags = type.fields.filter(isPresenceFlag);
    const values = initializeCopy(jvm, type, flags);
    return new Map(flags.map((flag, index) => [flag, values?.[index]]));
  });
  return {
    constantOf(field) {
      if (isFlag(field) && IN_NATIVE_IMAGE.has(`${field}`)) return 1;
      const value = isPresenceFlag(field) ? flagsOf(field.owner).get(field) : undefined;
      return typeof value === 'number' ? value : undefined;
    },
  };
};
