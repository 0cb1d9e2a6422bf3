/**
 * When each class is initialized, and what the initializers that do not run with the program leave in the image. The
 * profile answers for the JDK. Any other class is initialized at build time if the options ask for it or the builder
 * proves it safe, is simulated if the builder could, and otherwise waits for run time.
 */
import type { Diagnostic } from '../../../../model/diagnostic.ts';
import type { Initialization } from '../../../../model/image.ts';
import { compareText } from '../../../../model/names.ts';
import type { InitializationRule } from '../../../../model/request.ts';
import { agreeing, listed } from '../../../../model/wording.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { SafeInitializers } from '../../../hosted/safe-initializers.ts';
import { Simulation } from '../../../hosted/simulation.ts';
import type { JavaObject } from '../../../hosted/values.ts';
import { Access } from '../../../input/classfile/access.ts';
import type { Content } from '../../../jvm/constants.ts';
import { JavaField, JavaType } from '../../../jvm/types.ts';
import type { Call, Fact, Listener } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import type { Registries } from '../dynamic/registries.ts';
import type { Features } from '../features/features.ts';
import { assertionStatus } from './assertions.ts';
import { ImageHeap } from './image-heap.ts';
import { isDeferred } from './linking.ts';
import type { Observations } from './observations.ts';
import { createPolicy, type Policy } from './policy.ts';
import { accessorOf, fieldBehindOffset } from './recomputed-fields.ts';
import type { RecordedState } from './recorded-state.ts';
import { simulationRules } from './simulation-rules.ts';

/** What initialization at build time has left behind, for the findings about it. */
export interface BuildTimeState {
  readonly policy: Policy;
  /** Those of the policy's rules that Features have added. */
  readonly featureRules: readonly InitializationRule[];
  readonly jvm: BuildTimeJvm;
  readonly heap: ImageHeap;
  readonly observations: Observations;
  /** The static fields of classes initialized at build time that the analysis has read. */
  readonly roots: ReadonlySet<JavaField>;
}

export interface ClassInitialization {
  readonly listener: Listener;
  readonly buildTime: BuildTimeState;
  timeOf(type: JavaType): Initialization;
  /** To be called once the analysis has ended. */
  gaps(): Diagnostic[];
}

interface Context {
  readonly build: Build;
  readonly recorded: RecordedState;
  readonly registries: Registries;
  /** The Features' set-up has run in it. */
  readonly jvm: BuildTimeJvm;
  readonly observations: Observations;
  readonly features: Features;
}

export function createInitialization(context: Context): ClassInitialization {
  const { build, recorded, registries, jvm, observations, features } = context;
  const { request, discoveries } = build;
  const policy = createPolicy(build, [...request.initialization, ...features.rules], recorded.timeOf, (type) =>
    safeInitializers.isSafe(type),
  );
  const asserts = assertionStatus(request);
  const assertsIn = (type: JavaType): boolean => asserts(type.name, jvm.isJdk(type));
  const rules = simulationRules(build, recorded, jvm, {
    assertsIn,
    isBuildTime,
    refusal,
    keepsValueOf: (field) => heap.keepsValueOf(field),
  });
  const simulation = new Simulation(jvm.linkage, rules);
  const safeInitializers: SafeInitializers = new SafeInitializers(jvm.linkage, { ...rules, refusal });
  const heap: ImageHeap = new ImageHeap(jvm, features.transformations, {
    recorded: recorded.initialContents,
    mayBeInHeap: policy.isBuildTime,
  });
  const roots = new Set<JavaField>();

  function isBuildTime(type: JavaType): boolean {
    if (!policy.isBuildTime(type)) return false;
    if (policy.recordedTimeOf(type) || type.component || jvm.initializes(type)) return true;
    const failure = jvm.failures.get(type);
    return !failure || !isDeferred(build.program, type, failure);
  }

  function refusal(type: JavaType): string | undefined {
    if (type.missingClass) return 'the JVM cannot link it';
    if (policy.isNamedForRunTime(type)) return 'an option names it';
    return policy.recordedTimeOf(type) === 'run' ? 'the builder was seen to leave it' : undefined;
  }

  function timeOf(type: JavaType): Initialization {
    const time = policy.recordedTimeOf(type) ?? (isBuildTime(type) ? 'build' : undefined);
    return time ?? (typeof simulation.outcomeOf(type) === 'string' ? 'run' : 'simulated');
  }

  function initialContents(field: JavaField): readonly Content[] | undefined {
    const { owner } = field;
    if (policy.recordedTimeOf(owner)) return heap.recomputed(field, recorded.initialContents(field));
    if (isBuildTime(owner)) {
      roots.add(field);
      return heap.fieldOf(jvm.staticsOf(owner), field);
    }
    const outcome = simulation.outcomeOf(owner);
    const value = typeof outcome === 'object' ? outcome.get(field) : undefined;
    return heap.recomputed(field, value === undefined ? undefined : heap.contentsOf(value, field.descriptor));
  }

  function provenanceOf({ allocator: { initializer } }: JavaObject, what: string): Provenance {
    const detail = `${initializer ? `the initializer of ${initializer.name}` : 'an initializer'} has made ${what}`;
    return {
      reason: { kind: 'heap', detail },
      premise: initializer && discoveries.isReachable(initializer) ? initializer : undefined,
    };
  }

  /** The builder registers the member behind a `Method`, a `Field` or a handle that it finds in the heap. */
  function* lateFacts(): Iterable<Fact> {
    for (const { claim, object } of heap.takeChanges())
      yield { ...claim, ...provenanceOf(object, 'an object that holds it') };
    const reason = { kind: 'heap', detail: 'an initializer may have left it in a field at build time' } as const;
    for (const claim of heap.takeEscaped()) yield { ...claim, reason };
    for (const object of heap.takeReferences()) {
      const provenance = provenanceOf(object, `a ${object.type.name} for it`);
      for (const member of object.members ?? []) {
        if (member instanceof JavaField) yield* registries.reflection.field(member, provenance);
        else yield* registries.reflection.method(member, provenance);
      }
    }
  }

  /** A field that a simulation folds makes its class reachable, as one that compiled code folds does. */
  function consultedFacts(type: JavaType): Fact[] | undefined {
    if (timeOf(type) === 'build') return undefined;
    const reason = { kind: 'implied', detail: 'simulating the initializer reads a field of it' } as const;
    return Array.from(simulation.consultedBy(type), (owner) => ({ kind: 'reachable', type: owner, reason }));
  }

  function offsetFacts(offset: JavaField): Fact[] | undefined {
    const field = fieldBehindOffset(build, offset);
    return field && [{ kind: 'stored', field, reason: { kind: 'substitution', detail: `${offset} holds its offset` } }];
  }

  function singletonOf({ arguments: [key] }: Call): JavaObject | undefined {
    return key instanceof JavaType ? features.singletons.get(key) : undefined;
  }

  function gaps(): Diagnostic[] {
    const estimated = jvm.estimated.filter((type) => policy.isBuildTime(type) && discoveries.isReachable(type));
    if (estimated.length === 0) return [];
    const names = estimated.map(({ name }) => name).sort(compareText);
    const which = `${agreeing(names.length, 'initializer', 'initializers')} of ${listed(names, 2)}`;
    const message = `The ${which} could be followed only in part, so the objects that are made at build time are an estimate.`;
    return [{ id: 'initializer-estimated', severity: 'note', message }];
  }

  const listener: Listener = {
    start: () => void policy.named.forEach(isBuildTime),
    typeReachable: consultedFacts,
    fieldRead: offsetFacts,
    accessorOf: (field, access) => accessorOf(build, field, access),
    idle: () => [...lateFacts()],
    isInitialized: (type) => timeOf(type) !== 'run',
    initialContents,
    constantOf: ({ name, flags, owner }) =>
      flags & Access.Synthetic && name.startsWith('$assertionsDisabled') ? Number(!assertsIn(owner)) : undefined,
    calls: {
      'org.graalvm.nativeimage.ImageSingletons': {
        contains: (call) => (singletonOf(call) ? { kind: 'returns', value: 1 } : undefined),
        lookup(call) {
          const singleton = singletonOf(call);
          return singleton && { kind: 'returns', value: heap.contentsOf(singleton, singleton.type.descriptor)[0] };
        },
      },
      'java.lang.Class': {
        desiredAssertionStatus: ({ arguments: [type] }) =>
          type instanceof JavaType ? { kind: 'returns', value: Number(assertsIn(type)) } : undefined,
      },
    },
  };
  return {
    listener,
    timeOf,
    gaps,
    buildTime: { policy, featureRules: features.rules, jvm, heap, observations, roots },
  };
}
