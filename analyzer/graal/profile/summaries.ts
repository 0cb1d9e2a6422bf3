/** Runs a summary of the builder's code as the body of a method, or states its steps as facts. */
import type { Reason } from '../../../model/reason.ts';
import { ANYTHING, type Content, isHeapObject } from '../../jvm/constants.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import type { BodyBuilder, SyntheticBody } from '../../jvm/synthetic.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Claim, Fact } from '../../pointsto/listener.ts';
import { listOf, type Step, type Summary, type Value, type Values } from './format.ts';
import type { RecordedHeap } from './heap.ts';

/** A value that depends on the program, with the descriptor of its static type. */
interface Flow<V> {
  readonly value: V;
  readonly descriptor: string;
}

/** Gives one value for each source. Each is made where it is used, as its cast may never pass. */
type Sources<V> = (values: Values, descriptor: string) => (() => V)[];

const OBJECT = 'Ljava/lang/Object;';

/** A step that names what this JDK does not have is skipped, and its result can be anything. */
export function bodyOfSummary(
  method: JavaMethod,
  summary: Summary,
  hierarchy: Hierarchy,
  heap: RecordedHeap,
): SyntheticBody {
  const { steps = [], returns } = summary;
  return <V>(body: BodyBuilder<V>, parameters: readonly V[]): void => {
    const results: Flow<V>[][] = [];

    const sourcesOf: Sources<V> = (values, descriptor) => {
      const fixed = listOf(values).filter((value) => !isFlowing(value));
      const flows = listOf(values).filter(isFlowing).flatMap(follow);
      const sources = flows.map((flow) => () => narrow(flow, descriptor));
      return fixed.length > 0 || flows.length === 0
        ? [() => body.valueOf(...heap.contentsOf(fixed)), ...sources]
        : sources;
    };

    function follow(value: string): Flow<V>[] {
      const rest = value.slice(1);
      if (value[0] === '$')
        return [{ value: parameters[Number(rest)], descriptor: method.argumentTypes[Number(rest)] }];
      const field = value[0] === '.' ? hierarchy.findField(rest) : undefined;
      if (field) return [{ value: body.load(field), descriptor: field.descriptor }];
      return results[Number(rest)] ?? [{ value: body.valueOf(ANYTHING), descriptor: OBJECT }];
    }

    /** A summary keeps no casts, but they follow from where a value goes. */
    function narrow({ value, descriptor }: Flow<V>, wanted: string): V {
      const type = wanted.length > 1 && wanted !== descriptor ? hierarchy.findByDescriptor(wanted) : undefined;
      return !type || hierarchy.findByDescriptor(descriptor)?.isSubtypeOf(type) ? value : body.cast(value, type);
    }

    // A method that only returns a value, or hands on to another, is left open to inlining.
    const delegates = steps.length === 1 && returns === '%0';
    const apart = (direct: boolean, action: () => void): void => (direct ? action() : body.fork(action));
    for (const [index, step] of steps.entries()) {
      const actions = actionsOf(step, body, hierarchy, sourcesOf);
      for (const action of actions) {
        apart(delegates && actions.length === 1, () => {
          const result = action();
          if (result) results[index] = [...(results[index] ?? []), result];
        });
      }
    }
    const outcomes = returns === undefined ? [] : sourcesOf(returns, method.returnType);
    for (const outcome of outcomes) apart(outcomes.length === 1, () => body.returns(outcome()));
  };
}

/** One for each way to pick the step's operands. Flow is insensitive to context, so each source is needed only once. */
function actionsOf<V>(
  step: Step,
  body: BodyBuilder<V>,
  hierarchy: Hierarchy,
  sourcesOf: Sources<V>,
): (() => Flow<V> | undefined)[] {
  const doing = (action: () => unknown) => (): undefined => void action();
  switch (step[0]) {
    case 'new': {
      const type = hierarchy.find(step[1]);
      return type ? [doing(() => body.allocate(type))] : [];
    }
    case 'use':
      // A constant enters the image once it is merged with another.
      return sourcesOf([step[1], null], OBJECT).map(doing);
    case 'read':
      return sourcesOf(`.${step[1]}`, OBJECT).map(doing);
    case 'store': {
      const field = hierarchy.findField(step[1]);
      return field ? sourcesOf(step[2], field.descriptor).map((value) => doing(() => body.store(field, value()))) : [];
    }
    default: {
      const [kind, name, ...values] = step;
      const callee = hierarchy.findMethod(name);
      if (!callee) return [];
      const columns = values.map((value, i) => sourcesOf(value, callee.argumentTypes[i]));
      const call = kind === 'virtual' ? body.callVirtual : body.call;
      const ways = Math.max(1, ...columns.map(({ length }) => length));
      return Array.from({ length: ways }, (_, way) => () => {
        const args = columns.map((sources) => sources[Math.min(way, sources.length - 1)]());
        return { value: call(callee, args), descriptor: callee.returnType };
      });
    }
  }
}

function isFlowing(value: Value): value is string {
  return typeof value === 'string' && '$%.'.includes(value[0]);
}

/** For steps that belong to no method. What flows into them can be anything. */
export function factsOf(steps: readonly Step[], hierarchy: Hierarchy, heap: RecordedHeap, reason: Reason): Fact[] {
  return steps.flatMap((step) => claimsOf(step, hierarchy, heap)).map((claim) => ({ ...claim, reason }));
}

function claimsOf(step: Step, hierarchy: Hierarchy, heap: RecordedHeap): Claim[] {
  const given = (values: Values): Content[] | undefined =>
    values === '*' || listOf(values).some(isFlowing) ? undefined : heap.contentsOf(values);
  switch (step[0]) {
    case 'new': {
      const type = hierarchy.find(step[1]);
      return type ? [{ kind: 'instantiated', type }] : [];
    }
    case 'use': {
      const [constant] = heap.contentsOf(step[1]);
      if (constant instanceof JavaType) return [{ kind: 'reachable', type: constant }];
      return isHeapObject(constant) ? [{ kind: 'embedded', object: constant }] : [];
    }
    case 'read': {
      const field = hierarchy.findField(step[1]);
      return field ? [{ kind: 'read', field }] : [];
    }
    case 'store': {
      const field = hierarchy.findField(step[1]);
      return field ? [{ kind: 'stored', field, contents: given(step[2]) }] : [];
    }
    default: {
      const [kind, name, ...values] = step;
      const method = hierarchy.findMethod(name);
      return method ? [{ kind: 'invoked', method, virtual: kind === 'virtual', arguments: values.map(given) }] : [];
    }
  }
}
