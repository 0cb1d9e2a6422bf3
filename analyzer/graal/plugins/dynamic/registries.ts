/**
 * What the program may reach dynamically. Metadata, folded calls, services, features and the profile's triggers all
 * register here. Each function returns the facts that follow, which its caller must hand on to the engine.
 */

import type { Registration } from '../../../../model/registration.ts';
import type { ResourceFact, ResourceRule } from '../../../../model/resource.ts';
import type { Unresolved } from '../../../jvm/links.ts';
import type { JavaType } from '../../../jvm/types.ts';
import type { Fact } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { createJni } from './jni.ts';
import { createMembers, type Members } from './members.ts';
import { createReflection, type MemberRegistry, type ReflectionRegistry } from './reflection.ts';
import { createRegistrationLog, type RegistrationLog } from './registration-log.ts';
import { createResources, type ResourceRegistry } from './resources.ts';
import { createSerialization } from './serialization.ts';

export interface Registries {
  readonly members: Members;
  readonly reflection: ReflectionRegistry;
  readonly jni: MemberRegistry;
  readonly resources: ResourceRegistry;
  serialization(type: JavaType, provenance: Provenance): Fact[];
  isRegistered: RegistrationLog['has'];
  /** The folded look-ups of classes that the module system keeps from being loaded. In no particular order. */
  readonly unloadableLookups: Unresolved[];

  // The results, once the analysis has ended. All are sorted.
  registrations(): Registration[];
  resourceFacts(): ResourceFact[];
  resourceRules(): ResourceRule[];
  /** The names of the classes that are registered for reflection. */
  reflectedClasses(): string[];
}

export function createRegistries(build: Build): Registries {
  const log = createRegistrationLog();
  const members = createMembers(build);
  const reflection = createReflection(build, members, log);
  const resources = createResources(build, reflection);
  return {
    members,
    reflection,
    jni: createJni(build, log),
    resources,
    serialization: createSerialization(build, reflection, log),
    isRegistered: log.has,
    unloadableLookups: [],
    registrations: log.registrations,
    resourceFacts: () => resources.outcome().facts,
    resourceRules: () => resources.outcome().rules,
    reflectedClasses: () => log.typesFor('reflection'),
  };
}
