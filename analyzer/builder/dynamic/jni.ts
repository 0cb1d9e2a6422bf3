import type { Fact } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { Ledger } from './ledger.ts';
import { accessFacts, invocationFacts, type MemberRegistry } from './reflection.ts';

/** What native code may reach. Unlike reflection it needs no signatures and no annotations. */
export function createJni({ hierarchy }: Build, ledger: Ledger): MemberRegistry {
  return {
    type(type, grounds) {
      if (type.isPrimitive) return [];
      ledger.record('jni', type.name, undefined, grounds);
      return [{ kind: 'reachable', type, ...grounds }];
    },
    method(method, grounds) {
      ledger.record('jni', method.owner.name, method.name + method.descriptor, grounds);
      return invocationFacts(method, grounds);
    },
    field(field, grounds) {
      ledger.record('jni', field.owner.name, field.name, grounds);
      const facts: Fact[] = accessFacts(field, grounds);
      // Native code makes arrays without naming their class.
      const array = field.descriptor.startsWith('[') ? hierarchy.findByDescriptor(field.descriptor) : undefined;
      return array ? [...facts, { kind: 'instantiated', type: array, ...grounds }] : facts;
    },
  };
}
