import type { Fact } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import { accessFacts, invocationFacts, isDeleted, type MemberRegistry } from './reflection.ts';
import type { RegistrationLog } from './registration-log.ts';

/** What native code may reach. Unlike reflection it needs no signatures and no annotations. */
export function createJni(build: Build, log: RegistrationLog): MemberRegistry {
  const { hierarchy } = build;
  return {
    type(type, provenance) {
      if (type.isPrimitive || isDeleted(build, type)) return [];
      log.record('jni', type.name, undefined, provenance);
      return [{ kind: 'reachable', type, ...provenance }];
    },
    method(method, provenance) {
      if (isDeleted(build, method)) return [];
      log.record('jni', method.owner.name, method.name + method.descriptor, provenance);
      return invocationFacts(method, provenance);
    },
    field(field, provenance) {
      if (isDeleted(build, field)) return [];
      log.record('jni', field.owner.name, field.name, provenance);
      const facts: Fact[] = accessFacts(field, provenance);
      // Native code makes arrays without naming their class.
      const array = field.descriptor.startsWith('[') ? hierarchy.findByDescriptor(field.descriptor) : undefined;
      return array ? [...facts, { kind: 'instantiated', type: array, ...provenance }] : facts;
    },
  };
}
