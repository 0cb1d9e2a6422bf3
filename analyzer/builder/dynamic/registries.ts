/**
 * What the program may reach dynamically. Metadata, folded calls, services, features and the profile's triggers all
 * register here. Each function returns the facts that follow, which its caller must hand on to the engine.
 */
import type { TypeFlag } from '../../../model/metadata.ts';
import { compareText } from '../../../model/names.ts';
import type { Registration } from '../../../model/registration.ts';
import type { ResourceFact, ResourceRule } from '../../../model/resource.ts';
import type { JavaField, JavaMethod, JavaType } from '../../flow/hierarchy/types.ts';
import type { Fact } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { Grounds } from './grounds.ts';
import { createLedger } from './ledger.ts';

export interface MemberRegistry {
  type(type: JavaType, grounds: Grounds): Fact[];
  /** The method or constructor can be invoked. */
  method(method: JavaMethod, grounds: Grounds): Fact[];
  /** The field can be read and written. */
  field(field: JavaField, grounds: Grounds): Fact[];
}

export interface ReflectionRegistry extends MemberRegistry {
  /** The method can be looked up, and not invoked. */
  query(method: JavaMethod, grounds: Grounds): Fact[];
  /** A whole group of members, as a flag of a metadata file names it. */
  all(type: JavaType, flag: TypeFlag, grounds: Grounds): Fact[];
}

export interface ResourceRegistry {
  /** One resource by its name: of a named module, or else of the class path. */
  add(name: string, module: string | undefined, grounds: Grounds): void;
  /** A resource bundle by its base name, in the image's locales unless others are given. */
  bundle(bundle: { name: string; module?: string; locales?: readonly string[] }, grounds: Grounds): Fact[];
}

export interface Registries {
  readonly reflection: ReflectionRegistry;
  readonly jni: MemberRegistry;
  readonly resources: ResourceRegistry;
  proxy(interfaces: readonly JavaType[], grounds: Grounds): Fact[];
  serialization(type: JavaType, grounds: Grounds): Fact[];

  // The results, once the analysis has ended. All are sorted.
  registrations(): Registration[];
  resourceFacts(): ResourceFact[];
  resourceRules(): ResourceRule[];
  /** The names of the classes that are registered for reflection. */
  reflectedClasses(): string[];
}

export function createRegistries(_build: Build): Registries {
  const ledger = createLedger();
  const reflected = new Set<string>();
  const members = (access: 'reflection' | 'jni'): MemberRegistry => ({
    type(type, grounds) {
      ledger.record(access, type.name, undefined, grounds);
      if (access === 'reflection') reflected.add(type.name);
      return [{ kind: 'reachable', type, ...grounds }];
    },
    method(method, grounds) {
      ledger.record(access, method.owner.name, method.name + method.descriptor, grounds);
      const invoked: Fact = { kind: 'invoked', method, virtual: method.isVirtual, ...grounds };
      return method.name === '<init>' ? [{ kind: 'instantiated', type: method.owner, ...grounds }, invoked] : [invoked];
    },
    field(field, grounds) {
      ledger.record(access, field.owner.name, field.name, grounds);
      return [
        { kind: 'read', field, ...grounds },
        { kind: 'stored', field, ...grounds },
      ];
    },
  });
  return {
    reflection: { ...members('reflection'), query: () => [], all: () => [] },
    jni: members('jni'),
    resources: { add: () => {}, bundle: () => [] },
    proxy: () => [],
    serialization: () => [],
    registrations: ledger.registrations,
    resourceFacts: () => [],
    resourceRules: () => [],
    reflectedClasses: () => [...reflected].sort(compareText),
  };
}
