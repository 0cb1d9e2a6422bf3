/**
 * Follows a class initializer for as long as it only asks which classes exist, and gives the flags that it has set by
 * then. It steps over the calls that it does not know, and stops at a branch on their results. The interpreter for
 * build-time initializers is asked only for the flags that this leaves open: it takes seconds, as it also runs all that
 * stands around them.
 */
import { splitDescriptor } from '../../../../model/descriptors.ts';
import { u2, unlessMalformed } from '../../../input/classfile/byte-reader.ts';
import type { Code } from '../../../input/classfile/code.ts';
import { type MemberReference, Tag } from '../../../input/classfile/constant-pool.ts';
import { jumpTarget, nextInstruction } from '../../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../../jvm/bytecode/opcodes.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import type { JavaField, JavaType } from '../../../jvm/types.ts';

/** Undefined when it is not known. */
type JavaValue = number | string | JavaType | null | undefined;

const NOT_FOUND = Symbol('ClassNotFoundException');
type Outcome = JavaValue | typeof NOT_FOUND;

const MAX_STEPS = 10_000;
const MAX_DEPTH = 8;

interface StackFrame {
  readonly owner: JavaType;
  readonly code: Code;
  readonly locals: JavaValue[];
  readonly stack: JavaValue[];
}

export function createPresenceProbe(hierarchy: Hierarchy): (field: JavaField) => number | undefined {
  const statics = new Map<JavaField, JavaValue>();
  const started = new Set<JavaType>();
  let steps = 0;
  let depth = 0;

  function read(field: JavaField): JavaValue {
    const { owner } = field;
    const code = started.has(owner) ? undefined : owner.method('<clinit>')?.definition.code;
    started.add(owner);
    if (code) enter({ owner, code, locals: [], stack: [] });
    return statics.get(field);
  }

  function accessStatic({ owner, code, stack }: StackFrame, bci: number): void {
    const member = code.context.pool.member(u2(code.bytes, bci + 1));
    const field = hierarchy.find(member.owner)?.field(member.name);
    const followed = field?.isFinal && (field.owner === owner || field.descriptor === 'Z');
    if (code.bytes[bci] === Opcode.getstatic) stack.push(followed ? read(field) : undefined);
    else if (field) statics.set(field, stack.pop());
    else stack.pop();
  }

  function callStatic(caller: JavaType, target: MemberReference, args: JavaValue[]): Outcome {
    const [name] = args;
    if (typeof name === 'string' && target.name === 'isPresent') return Number(hierarchy.find(name) !== undefined);
    if (typeof name === 'string' && target.name === 'forName') return hierarchy.find(name) ?? NOT_FOUND;
    const owner =
      target.owner === caller.name || target.descriptor.endsWith(')Z') ? hierarchy.find(target.owner) : undefined;
    const code = owner?.method(target.name, target.descriptor)?.definition.code;
    return owner && code && enter({ owner, code, locals: args, stack: [] });
  }

  /** False when it throws. */
  function invoke({ owner, code, stack }: StackFrame, bci: number): boolean {
    const [opcode, index, { pool }] = [code.bytes[bci], u2(code.bytes, bci + 1), code.context];
    const { descriptor } = opcode === Opcode.invokedynamic ? pool.dynamic(index) : pool.member(index);
    const hasReceiver = opcode !== Opcode.invokestatic && opcode !== Opcode.invokedynamic;
    const args = pop(stack, splitDescriptor(descriptor).length - (hasReceiver ? 0 : 1));
    const result = opcode === Opcode.invokestatic ? callStatic(owner, pool.member(index), args) : undefined;
    if (result !== NOT_FOUND && !descriptor.endsWith(')V')) stack.push(result);
    return result !== NOT_FOUND;
  }

  function enter(frame: StackFrame): Outcome {
    const outcome = ++depth <= MAX_DEPTH ? run(frame) : undefined;
    depth--;
    return outcome;
  }

  function run(frame: StackFrame): Outcome {
    const { code, stack } = frame;
    for (let bci = 0, next = 0; steps++ < MAX_STEPS; bci = next) {
      const opcode = code.bytes[bci];
      next = nextInstruction(code.bytes, bci);
      if (move(frame, bci)) continue;
      if (opcode === Opcode.ireturn || opcode === Opcode.areturn) return stack.pop();
      if (opcode === Opcode.getstatic || opcode === Opcode.putstatic) accessStatic(frame, bci);
      else if (opcode >= Opcode.invokevirtual && opcode <= Opcode.invokedynamic) {
        if (invoke(frame, bci)) continue;
        const handler = code.handlers.find(({ start, end }) => start <= bci && bci < end);
        if (!handler) return NOT_FOUND;
        stack.splice(0, stack.length, undefined);
        next = handler.target;
      } else {
        const jumps = opcode === Opcode.goto || branches(opcode, stack.pop());
        if (jumps === undefined) return undefined;
        if (jumps) next = jumpTarget(code.bytes, bci);
      }
    }
    return undefined;
  }

  return (field) => {
    [steps, depth] = [0, 0];
    const value = unlessMalformed(() => read(field));
    return typeof value === 'number' ? value : undefined;
  };
}

/** The instructions whose results do not matter, with how many values they pop and push. */
const OPAQUE = new Map<number, readonly [number, number]>([
  [Opcode.new, [0, 1]],
  [Opcode.bipush, [0, 1]],
  [Opcode.sipush, [0, 1]],
  [Opcode.ldc2_w, [0, 1]],
  [Opcode.anewarray, [1, 1]],
  [Opcode.getfield, [1, 1]],
  [Opcode.aastore, [3, 0]],
  [Opcode.pop, [1, 0]],
  [Opcode.checkcast, [0, 0]],
]);

/** Runs an instruction that only moves values within the frame. False for any other. */
function move({ code, locals, stack }: StackFrame, bci: number): boolean {
  const { bytes, context } = code;
  const opcode = bytes[bci];
  const opaque = OPAQUE.get(opcode);
  const loaded = slotOf(bytes, bci, Opcode.iload, Opcode.iload_0) ?? slotOf(bytes, bci, Opcode.aload, Opcode.aload_0);
  const stored =
    slotOf(bytes, bci, Opcode.istore, Opcode.istore_0) ?? slotOf(bytes, bci, Opcode.astore, Opcode.astore_0);
  if (opaque) stack.splice(stack.length - opaque[0], opaque[0], ...Array(opaque[1]));
  else if (loaded !== undefined) stack.push(locals[loaded]);
  else if (stored !== undefined) locals[stored] = stack.pop();
  else if (opcode === Opcode.aconst_null) stack.push(null);
  else if (opcode >= Opcode.iconst_m1 && opcode <= Opcode.iconst_5) stack.push(opcode - Opcode.iconst_0);
  else if (opcode === Opcode.dup) stack.push(stack.at(-1));
  else if (opcode === Opcode.ldc || opcode === Opcode.ldc_w) {
    const index = opcode === Opcode.ldc ? bytes[bci + 1] : u2(bytes, bci + 1);
    stack.push(context.pool.tagAt(index) === Tag.String ? context.pool.textOf(index, Tag.String) : undefined);
  } else return false;
  return true;
}

/** Of a load or a store, in its general form or one of its four short ones. */
function slotOf(bytes: Uint8Array, bci: number, general: number, short: number): number | undefined {
  const opcode = bytes[bci];
  if (opcode === general) return bytes[bci + 1];
  return opcode >= short && opcode < short + 4 ? opcode - short : undefined;
}

function pop(stack: JavaValue[], count: number): JavaValue[] {
  return stack.splice(stack.length - count);
}

/** Undefined for an unknown value, and for any other instruction. */
function branches(opcode: number, value: JavaValue): boolean | undefined {
  if (value === undefined) return undefined;
  if (opcode === Opcode.ifeq || opcode === Opcode.ifne) return (value === 0) === (opcode === Opcode.ifeq);
  if (opcode === Opcode.ifnull || opcode === Opcode.ifnonnull) return (value === null) === (opcode === Opcode.ifnull);
  return undefined;
}
