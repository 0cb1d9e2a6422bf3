/** What a simulation needs to know of the build. */
import type { Entry } from '../../../../model/metadata.ts';
import { type BuildRequest, flagOption, valueOption } from '../../../../model/request.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { slotOf } from '../../../hosted/layout.ts';
import type { SimulationRules } from '../../../hosted/simulation.ts';
import type { JavaObject, JavaValue } from '../../../hosted/values.ts';
import { isHeapObject, soleConstant } from '../../../jvm/constants.ts';
import type { JavaField, JavaType } from '../../../jvm/types.ts';
import type { Build } from '../../build.ts';
import type { RecordedState } from './recorded-state.ts';

/** The builder takes the classes of these modules to be reached from the start. */
const ALWAYS_REACHED = ['java.base', 'java.management', 'jdk.management'];

type Decisions = Pick<SimulationRules, 'assertsIn' | 'isBuildTime' | 'refusal'> & {
  keepsValueOf(field: JavaField): boolean;
};

export function simulationRules(
  build: Build,
  recorded: RecordedState,
  jvm: BuildTimeJvm,
  { keepsValueOf, ...decisions }: Decisions,
): SimulationRules {
  const { request, program } = build;
  const limit = (name: string, byDefault: number): number =>
    Number.parseInt(valueOption(request, `SimulateClassInitializerMax${name}`)?.value ?? '', 10) || byDefault;
  const enabled = flagOption(request, 'SimulateClassInitializer', true);
  const conditions = reachedConditions(request);
  const isCondition = ({ name }: JavaType): boolean =>
    conditions.has(name) && !ALWAYS_REACHED.includes(program.sourceOf(name)?.module ?? '');

  function staticOf(field: JavaField): JavaValue | undefined {
    // The standard streams are final, and can be set all the same.
    if (!keepsValueOf(field) || field.owner.name === 'java.lang.System') return undefined;
    const known = jvm.environment.recorded(field);
    if (known && 'value' in known) return known.value;
    // Where the profile has seen the field and found no constant, the builder computes it late.
    const isIntegral = 'ZBCSIJ'.includes(field.descriptor);
    return isIntegral && recorded.initialContents(field) ? undefined : jvm.getStatic(field);
  }

  function fieldOf(object: JavaObject, field: JavaField): JavaValue | undefined {
    if (!object.opaque) return keepsValueOf(field) ? object.slots[slotOf(field)] : undefined;
    const original = soleConstant(object.origin && recorded.initialContents(object.origin));
    const value = original && isHeapObject(original) ? soleConstant(original.contentsOf(field)) : undefined;
    if (typeof value === 'number') return field.descriptor === 'J' ? BigInt(value) : value;
    return field.isFinal ? jvm.read(object, slotOf(field), field) : undefined;
  }

  return {
    ...decisions,
    inlineDepth: limit('InlineDepth', 200),
    loopIterations: limit('LoopIterations', 2000),
    allocatedBytes: limit('AllocatedBytes', 40_000),
    isJdk: (type) => jvm.isJdk(type),
    refusal: (type) => (enabled ? decisions.refusal(type) : 'simulation is switched off'),
    isTracked: (type) => conditions.size > 0 && type.supertypes.some(isCondition),
    staticOf,
    fieldOf,
  };
}

/** The classes behind `typeReached`, which only `reachability-metadata.json` has. The program checks those as it runs. */
function reachedConditions({ metadata }: BuildRequest): Set<string> {
  const entries: Entry[] = Object.values(metadata).flat();
  const isChecked = ({ place }: Entry): boolean =>
    (place.entry ?? place.file ?? '').endsWith('reachability-metadata.json');
  return new Set(entries.flatMap((entry) => (entry.condition && isChecked(entry) ? entry.condition : [])));
}
