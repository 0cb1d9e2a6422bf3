/**
 * Translates the IR of a method to the solver's operations, in one walk in which the passes fold and inline what they
 * can. It reads nothing of the solver's state, so a method's translation is the same whenever it is asked for.
 */
import { IntList } from '../../../model/tables.ts';
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import type { SyntheticBody } from '../../jvm/synthetic.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import { LiveCode, type Range } from '../live-code.ts';
import { FlowOp, nodeOperand } from '../operations.ts';
import { AbstractValue, narrowed } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import { MethodWalk } from './method-walk.ts';
import { combinePasses, type LinkedIR, type Pass } from './pass.ts';
import { translateSynthetic } from './synthetic-body.ts';
import type { Uses } from './uses.ts';

export type PassFactory = (emitter: Emitter) => Pass;

export interface Translation {
  /** The position of its first operation. */
  readonly entry: number;
  /** The index of the parameter that every `return` hands back, or -1. */
  readonly returnedParameter: number;
  /** Valid until the next method is translated. */
  readonly uses: Uses;
}

export class Translator {
  readonly liveCode: LiveCode;
  /** By method: the position of its first operation, and the one after its last. */
  private readonly extents = new IntList();

  constructor(
    readonly emitter: Emitter,
    passes: readonly PassFactory[],
    private readonly onMalformed: (method: JavaMethod, error: ClassFormatError) => void,
  ) {
    this.liveCode = new LiveCode(emitter.operations);
    emitter.passes = combinePasses(passes.map((create) => create(emitter)));
  }

  translate(method: JavaMethod): Translation {
    const { operations } = this.emitter;
    const start = operations.length;
    try {
      const body = this.emitter.bodyOf(method) ?? returnsAnything(method);
      if (body instanceof ClassFormatError) throw body;
      return this.translateBody(method, body);
    } catch (error) {
      if (!(error instanceof ClassFormatError)) throw error;
      this.onMalformed(method, error);
      operations.length = start;
      return this.translateBody(method, returnsAnything(method));
    }
  }

  extentOf({ id }: JavaMethod): Range {
    return { start: this.extents.get(2 * id), end: this.extents.get(2 * id + 1) };
  }

  private translateBody(method: JavaMethod, body: SyntheticBody | LinkedIR): Translation {
    const { emitter, liveCode } = this;
    const { operations } = emitter;
    this.extents.set(2 * method.id, operations.length);
    emitter.begin(method);
    emitter.passes.methodEntered();
    const result = emitter.nodes.ofMethod(method);
    const parameters = parametersOf(method, result + 1);
    let returned: number | undefined;
    const onReturn = (given: AbstractValue): void => {
      const value = narrowed(given, method.returnType);
      const { origin } = value.base;
      const index = origin?.kind === 'parameter' ? origin.index : -1;
      returned = (returned ?? index) === index ? index : -1;
      // A new object is a result from the moment that it is made, even if control never gets as far as the return.
      if (origin?.kind === 'new') operations.data[origin.move + 2] = result;
      else emitter.move(value, result);
      operations.add(FlowOp.Halt);
    };

    let entry = operations.length;
    if (typeof body === 'function') {
      translateSynthetic(emitter, body, parameters, onReturn);
    } else {
      liveCode.begin();
      entry = new MethodWalk(emitter, body, parameters, liveCode, onReturn).run();
      liveCode.commit(method);
    }
    operations.add(FlowOp.Halt);
    this.extents.set(2 * method.id + 1, operations.length);
    emitter.residuals.commit(method, emitter.uses);
    return { entry, returnedParameter: returned ?? -1, uses: emitter.uses };
  }
}

function parametersOf(method: JavaMethod, firstNode: number): AbstractValue[] {
  const first = method.isStatic ? 0 : 1;
  const parameters: AbstractValue[] = [];
  for (let index = 0; index < method.arity; index++) {
    const parameter = new AbstractValue(
      nodeOperand(firstNode + index),
      index < first ? undefined : method.parts[index - first],
    );
    parameter.nonNull = index < first;
    parameters.push(parameter.from({ kind: 'parameter', index }));
  }
  return parameters;
}

function returnsAnything({ returnType }: JavaMethod): SyntheticBody {
  return (body) => body.returns(body.anyValue(returnType));
}
