/** The operations of a method and the states of its nodes as text, for people who work on the analyzer. */
import { COMPARISON_OPERATORS } from '../ir/instructions.ts';
import type { JavaMethod } from '../jvm/types.ts';
import { NO_NODE } from './graph.ts';
import { NULL, SATURATED, type State } from './lattice.ts';
import { CallWord, Dispatch, FieldWord, FlowOp, Mode, nodeOf, nodeOperand, type Operand, Test } from './operations.ts';
import type { Solver } from './solver.ts';

/** Empty if the method was not translated: it is out, or only inlined. */
export function printOperations(solver: Solver, method: JavaMethod): string {
  const { operations, graph, hierarchy } = solver;
  const words = operations.data;
  const { start, end } = solver.translator.extentOf(method);
  const positions: number[] = [];
  for (let at = start; at < end; at = operations.after(at)) positions.push(at);
  const names = new Map<number, string>();

  function printState(state: State): string {
    const { lattice } = graph;
    if (state === SATURATED) return 'saturated';
    const members = state & NULL ? ['null'] : [];
    lattice.forEachAdded(state, NULL, (type) => members.push(hierarchy.types[type].name));
    return String(lattice.numberOf(state) ?? `{${members.sort().join(', ')}}`);
  }

  function printNode(node: number): string {
    if (node === NO_NODE) return '_';
    const name = names.get(node) ?? `n${names.size}`;
    names.set(node, name);
    return name;
  }

  function printOperand(operand: Operand): string {
    if (operand < 0) return printState(~operand);
    return `${printNode(nodeOf(operand))}${operand & 1 ? '!' : ''}`;
  }

  function detailsOf(at: number): string {
    const [first, second, third, fourth] = words.subarray(at + 1);
    switch (operations.opAt(at)) {
      case FlowOp.Halt:
        return '';
      case FlowOp.Jump:
      case FlowOp.Fork:
        return `${positions.indexOf(first)}`;
      case FlowOp.Guard:
        return `${printOperand(first)} is ${Test[second]}`;
      case FlowOp.Compare:
        return `${printOperand(first)} ${COMPARISON_OPERATORS[third]} ${printOperand(second)}`;
      case FlowOp.Move:
        return `${printOperand(first)} -> ${printNode(second)}`;
      case FlowOp.Filter:
        return `${printOperand(first)} ${Mode[fourth]} ${hierarchy.types[third].name} -> ${printNode(second)}`;
      case FlowOp.Load:
        return `${printField(at)} -> ${printNode(second)}`;
      case FlowOp.Store:
        return `${printOperand(second)} -> ${printField(at)}`;
      case FlowOp.Inline:
        return printMethod(third);
      case FlowOp.Call: {
        const args = Array.from(words.subarray(at + CallWord.Arguments, operations.after(at)), printOperand);
        return `${Dispatch[fourth]} ${printMethod(third)}(${args.join(', ')}) -> ${printNode(words[at + CallWord.Result])}`;
      }
    }
  }

  function printField(at: number): string {
    return `${printOperand(words[at + FieldWord.Object])}.${hierarchy.fields[words[at + FieldWord.Field]].name}`;
  }

  function printMethod(id: number): string {
    const { owner, name } = hierarchy.methods[id];
    return `${owner.name}#${name}`;
  }

  const lines = positions.map((at, index) => {
    const operation = `${String(index).padStart(3)}  ${FlowOp[operations.opAt(at)]} ${detailsOf(at)}`.trimEnd();
    return operations.isVisited(at) ? operation : `${operation}  (not reached)`;
  });
  const states = Array.from(names, ([node, name]) => `${name} = ${printState(graph.stateOf(nodeOperand(node)))}`);
  return [...lines, ...states].join('\n');
}
