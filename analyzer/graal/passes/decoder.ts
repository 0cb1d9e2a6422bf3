import { Access } from '../../input/classfile/access.ts';
import { ClassFormatError, unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import type { SyntheticBody } from '../../jvm/synthetic.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Answers } from '../../pointsto/answers.ts';
import type { Fields } from '../../pointsto/fields.ts';
import type { FlowGraph } from '../../pointsto/graph.ts';
import type { Nodes } from '../../pointsto/nodes.ts';
import { nodeOperand, Op, type Operations } from '../../pointsto/operations.ts';
import { Emitter } from './emitter.ts';
import { glimpseOf } from './glimpse.ts';
import { Invocations } from './invocations.ts';
import { LiveCode } from './live-code.ts';
import { MethodBody } from './method-body.ts';
import type { Note } from './notes.ts';
import { createPlans, type LinkedCode, type PlanOf } from './plans.ts';
import { runScript } from './script-body.ts';
import { narrowed, Term } from './term.ts';

export interface Decoded {
  /** The position of its first operation. */
  readonly entry: number;
  /** The index of the parameter that every `return` hands back, or -1. */
  readonly returnedParameter: number;
  readonly notes: readonly Note[];
}

/** Turns methods into operations. It discovers nothing itself, so the result is the same whenever it is asked. */
export class Decoder {
  readonly liveCode: LiveCode;
  private readonly planOf: PlanOf;

  constructor(
    hierarchy: Hierarchy,
    private readonly operations: Operations,
    private readonly graph: FlowGraph,
    private readonly nodes: Nodes,
    private readonly fields: Fields,
    private readonly answers: Answers,
    private readonly onMalformed: (method: JavaMethod, error: ClassFormatError) => void,
  ) {
    this.liveCode = new LiveCode(operations);
    this.planOf = createPlans(hierarchy, answers);
  }

  decode(method: JavaMethod): Decoded {
    const entry = this.operations.length;
    try {
      const { body = opaque(method) } = this.planOf(method);
      if (body instanceof ClassFormatError) throw body;
      return this.decodeBody(method, body);
    } catch (error) {
      if (!(error instanceof ClassFormatError)) throw error;
      this.onMalformed(method, error);
      this.operations.length = entry;
      return this.decodeBody(method, opaque(method));
    }
  }

  /** The classes that an attempt to inline a method leaves reachable. */
  glimpse(method: JavaMethod): Iterable<JavaType> {
    const { body } = this.planOf(method);
    if (typeof body !== 'object' || body instanceof ClassFormatError || method.flags & Access.Synchronized) return [];
    return unlessMalformed(() => glimpseOf(method, body)) ?? [];
  }

  private decodeBody(method: JavaMethod, body: SyntheticBody | LinkedCode): Decoded {
    const { operations } = this;
    const entry = operations.length;
    const emitter = new Emitter(method, operations, this.graph, this.nodes, this.fields, this.answers);
    const invocations = new Invocations(emitter, this.planOf);
    const result = this.nodes.ofMethod(method);
    const parameters = parametersOf(method, result + 1);
    let returned: number | undefined;
    const onReturn = (given: Term): void => {
      const value = narrowed(given, method.parts[method.parts.length - 1]);
      const { origin } = value.base;
      const index = origin?.kind === 'parameter' ? origin.index : -1;
      returned = (returned ?? index) === index ? index : -1;
      // A new object is a result from the moment that it is made, even if control never gets as far as the return.
      if (origin?.kind === 'new') operations.data[origin.move + 2] = result;
      else emitter.move(value, result);
      emitter.halt();
    };

    const { liveCode } = this;
    if (typeof body === 'function') runScript(invocations, body, parameters, onReturn);
    else liveCode.record(method, () => new MethodBody(invocations, body, liveCode, onReturn).decode(parameters));
    operations.add(Op.Halt);
    return { entry, returnedParameter: returned ?? -1, notes: emitter.notes };
  }
}

function parametersOf(method: JavaMethod, firstNode: number): Term[] {
  const first = method.isStatic ? 0 : 1;
  const parameters: Term[] = [];
  for (let i = 0; i < method.arity; i++) {
    const parameter = new Term(nodeOperand(firstNode + i), i < first ? undefined : method.parts[i - first]);
    parameter.nonNull = i < first;
    parameter.origin = { kind: 'parameter', index: i };
    parameters.push(parameter);
  }
  return parameters;
}

function opaque({ parts }: JavaMethod): SyntheticBody {
  return (body) => body.returns(body.anyValue(parts[parts.length - 1]));
}
