import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { selectSpecial } from '../../jvm/resolution.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import { invokeDynamic } from '../call-sites.ts';
import { dispatch } from '../dispatch.ts';
import type { Instruction, StackFrame } from '../frame.ts';
import { widthOf } from '../layout.ts';
import { JavaObject, type JavaValue } from '../values.ts';
import type { InstructionTable } from './table.ts';

function invoking(
  receivers: number,
  call: (frame: StackFrame, method: JavaMethod, args: JavaValue[]) => JavaValue,
): Instruction {
  return (frame) => {
    const { method, parts } = frame.machine.resolved(frame.links.call(frame.operand));
    if (method.isStatic !== (receivers === 0)) frame.machine.raise('java.lang.IncompatibleClassChangeError');
    const result = call(frame, method, frame.popArguments(parts, receivers));
    frame.push(result, widthOf(parts[parts.length - 1]));
  };
}

function callStatic({ machine }: StackFrame, method: JavaMethod, args: JavaValue[]): JavaValue {
  machine.initialize(method.owner);
  return machine.call(method, args);
}

function callSpecial(frame: StackFrame, method: JavaMethod, args: JavaValue[]): JavaValue {
  const { machine } = frame;
  if (method.name !== '<init>') return machine.call(selectSpecial(frame.method.owner, method), args);
  const [object] = args;
  if (method.owner.superclass) machine.call(method, args);
  if (method.owner.name === 'java.lang.String' && object instanceof JavaObject) {
    const text = machine.newString(object);
    frame.stack = frame.stack.map((value) => (value === object ? text : value));
  }
  return null;
}

const invokeVirtual = invoking(1, ({ machine }, method, args) => dispatch(machine, method, args));

export const CALLS: InstructionTable = [
  [Opcode.invokevirtual, invokeVirtual],
  [Opcode.invokeinterface, invokeVirtual],
  [Opcode.invokespecial, invoking(1, callSpecial)],
  [Opcode.invokestatic, invoking(0, callStatic)],
  [Opcode.invokedynamic, invokeDynamic],
];
