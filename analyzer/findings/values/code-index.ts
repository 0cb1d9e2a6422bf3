/** The code that a trace goes through. Each method is read once, and only when a value leads there. */
import { memoized } from '../../../model/collections.ts';
import type { Analysis } from '../../image/analysis.ts';
import { u2, unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Ownership } from '../ownership.ts';
import { distinctSites } from '../sites.ts';
import type { Expression, Invocation, Outflow } from './expression.ts';
import { outflowOf } from './outflow.ts';

export interface CodeIndex {
  /** Undefined for a method of the JDK, and one without bytecode. */
  outflowOf(method: JavaMethod): Outflow | undefined;
  invocationAt(site: Site): Invocation | undefined;
  /** Those in the user's code first. */
  callersOf(method: JavaMethod): readonly Site[];
  /** Within its own class. */
  storesTo(field: JavaField): { method: JavaMethod; value: Expression }[];
}

export function createCodeIndex({ fixedPoint }: Analysis, ownership: Ownership): CodeIndex {
  const { discoveries, calls } = fixedPoint;
  const outflows = memoized((method: JavaMethod) =>
    unlessMalformed(() => {
      const code = ownership.ofType(method.owner) === 'jdk' ? undefined : method.definition.code;
      return code && outflowOf(method, code, fixedPoint.liveRangesOf(method));
    }),
  );

  /** What makes objects counts even where it is not reachable: it may have run before the program starts. */
  const mayRun = (method: JavaMethod): boolean => discoveries.isReachable(method) || method.name.startsWith('<');

  const storingMethods = memoized((type: JavaType) =>
    type.methods.filter(mayRun).map((method) => {
      const names = unlessMalformed(() => method.definition.code && storedFieldsOf(method.definition.code));
      return { method, names };
    }),
  );

  /** The call graph does not have the initializers that run before the program starts. */
  function earlyCallersOf({ owner, name, descriptor }: JavaMethod): Site[] {
    const method = owner.method('<clinit>');
    if (!method || discoveries.isReachable(method) || name !== '<init>') return [];
    return [...(outflows(method)?.calls ?? [])]
      .filter(
        ([, { target }]) => target.owner === owner.name && target.name === name && target.descriptor === descriptor,
      )
      .map(([bci]) => ({ method, bci }));
  }

  return {
    outflowOf: outflows,
    invocationAt: ({ method, bci }) => outflows(method)?.calls.get(bci),
    callersOf: memoized((method) => distinctSites([...calls.callersOf(method), ...earlyCallersOf(method)], ownership)),
    storesTo: ({ owner, name }) =>
      storingMethods(owner)
        .filter(({ names }) => names?.has(name))
        .flatMap(({ method }) =>
          (outflows(method)?.stores ?? [])
            .filter(({ field }) => field.owner === owner.name && field.name === name)
            .map(({ value }) => ({ method, value })),
        ),
  };
}

function storedFieldsOf({ bytes, context }: Code): Set<string> {
  const names = new Set<string>();
  for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    const isStore = bytes[bci] === Opcode.putfield || bytes[bci] === Opcode.putstatic;
    if (isStore) names.add(context.pool.member(u2(bytes, bci + 1)).name);
  }
  return names;
}
