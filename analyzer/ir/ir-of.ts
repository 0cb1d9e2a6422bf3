import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { JavaMethod } from '../jvm/types.ts';
import { Kind, kindOfLetter } from './instructions.ts';
import { lift } from './lifter.ts';
import { MethodIR } from './method-ir.ts';

/** Lifts a method once. Undefined if it has no bytecode. Throws a `ClassFormatError` if its code is damaged. */
export function irOf(method: JavaMethod, code = method.definition.code): MethodIR | undefined {
  if (!code) return undefined;
  if (code.lifted instanceof MethodIR) return code.lifted;
  const ir = lift(code, parameterKindsOf(method));
  code.lifted = ir;
  return ir;
}

/** As `irOf`, but undefined for damaged code too, which the analysis reports when it reaches the method. */
export function readableIrOf(method: JavaMethod): MethodIR | undefined {
  return unlessMalformed(() => irOf(method));
}

function parameterKindsOf({ isStatic, parts }: JavaMethod): Kind[] {
  const kinds = isStatic ? [] : [Kind.Reference];
  for (let i = 0; i < parts.length - 1; i++) kinds.push(kindOfLetter(parts[i].charCodeAt(0)));
  return kinds;
}
