/** Runs a summary of the builder's code as the body of a method, or states its steps as facts. */
import type { Reason } from '../../../model/reason.ts';
import { ANYTHING, isHeapObject } from '../../flow/constants.ts';
import type { Term } from '../../flow/decode/term.ts';
import type { Hierarchy } from '../../flow/hierarchy/hierarchy.ts';
import { JavaType } from '../../flow/hierarchy/types.ts';
import type { Claim, Fact } from '../../flow/listener.ts';
import type { Body, Script } from '../../flow/script.ts';
import { listOf, type Step, type Summary, type Value, type Values } from './format.ts';
import type { RecordedHeap } from './heap.ts';

/** A step that names what this JDK does not have is skipped, and its result can be anything. */
export function scriptOf({ steps = [], returns }: Summary, hierarchy: Hierarchy, heap: RecordedHeap): Script {
  return (body, parameters) => {
    const results: Term[][] = [];

    function termsOf(values: Values): Term[] {
      const fixed = listOf(values).filter((value) => !isFlowing(value));
      const flowing = listOf(values).filter(isFlowing).flatMap(follow);
      return fixed.length > 0 || flowing.length === 0 ? [body.valueOf(...heap.contentsOf(fixed)), ...flowing] : flowing;
    }

    function follow(value: string): Term[] {
      const rest = value.slice(1);
      if (value[0] === '$') return [parameters[Number(rest)]];
      if (value[0] === '%') return results[Number(rest)] ?? [body.valueOf(ANYTHING)];
      const field = hierarchy.findField(rest);
      return [field ? body.load(field) : body.valueOf(ANYTHING)];
    }

    // A method that only returns a value, or hands on to another, is left open to inlining.
    const delegates = steps.length === 1 && returns === '%0';
    const apart = (direct: boolean, action: () => void): void => (direct ? action() : body.aside(action));
    for (const [index, step] of steps.entries()) {
      const actions = actionsOf(step, body, hierarchy, termsOf);
      for (const action of actions) {
        apart(delegates && actions.length === 1, () => {
          const result = action();
          if (result) results[index] = [...(results[index] ?? []), result];
        });
      }
    }
    const outcomes = returns === undefined ? [] : termsOf(returns);
    for (const outcome of outcomes) apart(outcomes.length === 1, () => body.returns(outcome));
  };
}

/** One for each way to pick the step's operands. Flow is insensitive to context, so each term is needed only once. */
function actionsOf(
  step: Step,
  body: Body,
  hierarchy: Hierarchy,
  termsOf: (values: Values) => Term[],
): (() => Term | undefined)[] {
  switch (step[0]) {
    case 'new': {
      const type = hierarchy.find(step[1]);
      return type ? [() => body.allocate(type)] : [];
    }
    case 'use':
      // A constant enters the image once it is merged with another.
      return [() => termsOf([step[1], null])[0]];
    case 'read':
      return [() => termsOf(`.${step[1]}`)[0]];
    case 'store': {
      const field = hierarchy.findField(step[1]);
      return field ? termsOf(step[2]).map((term) => () => void body.store(field, term)) : [];
    }
    default: {
      const [kind, name, ...values] = step;
      const method = hierarchy.findMethod(name);
      if (!method) return [];
      const columns = values.map(termsOf);
      const call = kind === 'virtual' ? body.callVirtual : body.call;
      const ways = Math.max(1, ...columns.map(({ length }) => length));
      const argumentsOf = (way: number): Term[] => columns.map((terms) => terms[Math.min(way, terms.length - 1)]);
      return Array.from({ length: ways }, (_, way) => () => call(method, argumentsOf(way)));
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
  const given = (values: Values) =>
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
