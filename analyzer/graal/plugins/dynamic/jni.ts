import type { Fact } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import type { Ledger } from './ledger.ts';
import { accessFacts, invocationFacts, isDeleted, type MemberRegistry } from './reflection.ts';

/** What native code may reach. Unlike reflection it needs no signatures and no annotations. */
export function createJni(build: Build, ledger: Ledger): MemberRegistry {
  const { hierarchy } = build;
  return {
    type(type, grounds) {
      if (type.isPrimitive || isDeleted(build, type)) return [];
      ledger.record('jni', type.name, undefined, grounds);
      return [{ kind: 'reachable', type, ...grounds }];
    },
    method(method, grounds) {
      if (isDeleted(build, method)) return [];
      ledger.record('jni', method.owner.name, method.name + method.descriptor, grounds);
      return invocationFacts(method, grounds);
    },
    field(field, grounds) {
      if (isDeleted(build, field)) return [];
      ledger.record('jni', field.owner.name, field.name, grounds);
      const facts: Fact[] = accessFacts(field, grounds);
      // Native code makes arrays without naming their class.
      const array = field.descriptor.startsWith('[') ? hierarchy.findByDescriptor(field.descriptor) : undefined;
      return array ? [...facts, { kind: 'instantiated', type: array, ...grounds }] : facts;
    },
  };
}
