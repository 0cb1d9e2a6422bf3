/** The calls that control reached, by what they call. The index is one pass over the operations, made on first use. */

import { IntList } from '../../model/tables.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { NOTHING, SATURATED, type State } from './lattice.ts';
import { CallWord, Dispatch, FlowOp, type Operations } from './operations.ts';
import type { Solver } from './solver.ts';

/** An instruction. A call in an inlined method is that method's, and is listed once for each copy. */
export interface Site {
  readonly method: JavaMethod;
  readonly bci: number;
}

export interface CallAt extends Site {
  /** The types that flow into an argument, the receiver first. Undefined when saturated, or the callee is inlined. */
  typesOf(argument: number): JavaType[] | undefined;
}

/** The lists are in no particular order. They leave out folded calls, and those that listeners make. */
export interface CallGraph {
  /** The calls that name a method, whichever their receivers select. */
  callsOf(target: JavaMethod): CallAt[];
  /** The calls that can run a method, also those that name one which it overrides. */
  callersOf(method: JavaMethod): CallAt[];
}

export function callGraphOf({ operations, hierarchy, graph, calls }: Solver): CallGraph {
  let index: CallIndex | undefined;

  function typesIn(state: State): JavaType[] | undefined {
    const { lattice } = graph;
    const types: JavaType[] = [];
    for (let rest = state; lattice.hasTypes(rest); rest = lattice.rest(rest)) {
      types.push(hierarchy.types[lattice.last(rest)]);
    }
    return state === SATURATED ? undefined : types;
  }

  function callAt(at: number): CallAt {
    const { data } = operations;
    return {
      method: hierarchy.methods[data[at + CallWord.Place]],
      bci: data[at + CallWord.Bci],
      typesOf: (argument) =>
        operations.opAt(at) === FlowOp.Call
          ? typesIn(graph.stateOf(data[at + CallWord.Arguments + argument]))
          : undefined,
    };
  }

  function positionsOf(target: JavaMethod): number[] {
    index ??= indexCalls(operations);
    const { latest, links } = index;
    const positions: number[] = [];
    for (let link = latest.get(target.id); link !== 0; link = links.data[link + 1]) positions.push(links.data[link]);
    return positions;
  }

  function canRun(at: number, target: JavaMethod, method: JavaMethod): boolean {
    const { data } = operations;
    if (operations.opAt(at) !== FlowOp.Call || data[at + CallWord.Dispatch] !== Dispatch.Virtual)
      return target === method;
    return typesIn(data[at + CallWord.Linked])?.some((receiver) => calls.select(receiver, target) === method) ?? true;
  }

  return {
    callsOf: (target) => positionsOf(target).map(callAt),
    callersOf: (method) =>
      (method.isStatic || method.name === '<init>' ? [method.owner] : method.owner.supertypes)
        .flatMap((owner) => owner.method(method.name, method.descriptor) ?? [])
        .flatMap((target) => positionsOf(target).filter((at) => canRun(at, target, method)))
        .map(callAt),
  };
}

/** A linked list for each target. A link is a call's position, then the link before it. */
interface CallIndex {
  readonly latest: IntList;
  readonly links: IntList;
}

function indexCalls(operations: Operations): CallIndex {
  const latest = new IntList();
  const links = new IntList([0]);
  const { data, length } = operations;
  for (let at = 0; at < length; at = operations.after(at)) {
    const op = operations.opAt(at);
    if ((op !== FlowOp.Call && op !== FlowOp.Inline) || !operations.isVisited(at) || data[at + CallWord.Place] < 0)
      continue;
    const needsReceiver = op === FlowOp.Call && data[at + CallWord.Dispatch] !== Dispatch.Static;
    if (needsReceiver && data[at + CallWord.Linked] === NOTHING) continue;
    const target = data[at + CallWord.Method];
    const link = links.push(at);
    links.push(latest.get(target));
    latest.set(target, link);
  }
  return { latest, links };
}
