/**
 * Follows a class initializer for as long as it only asks which classes exist, and gives the flags that it has set by
 * then. It steps over the calls that it does not know, and stops at a branch on their results.
 */
import { splitDescriptor } from '../../../model/descriptors.ts';
import { ClassFormatError, u2 } from '../../classfile/byte-reader.ts';
import type { Code } from '../../classfile/code.ts';
import { type MemberReference, Tag } from '../../classfile/constant-pool.ts';
import { jumpTarget, nextInstruction } from '../../classfile/instructions.ts';
import { Opcode } from '../../classfile/opcodes.ts';
import type { Hierarchy } from '../../flow/hierarchy/hierarchy.ts';
import type { JavaField, JavaType } from '../../flow/hierarchy/types.ts';

/** Undefined when it is not known. */
type Value = number | string | JavaType | null | undefined;

const NOT_FOUND = Symbol('ClassNotFoundException');
const MAX_STEPS = 10_000;
const MAX_DEPTH = 4;

/** How many values each of the other instructions of such initializers pops, and whether it pushes one. */
const OPAQUE = new Map<number, readonly [number, boolean]>([
  [Opcode.new, [0, true]],
  [Opcode.bipush, [0, true]],
  [Opcode.sipush, [0, true]],
  [Opcode.ldc2_w, [0, true]],
  [Opcode.anewarray, [1, true]],
  [Opcode.getfield, [1, true]],
  [Opcode.aastore, [3, false]],
  [Opcode.pop, [1, false]],
  [Opcode.checkcast, [0, false]],
]);

export function createPresenceProbe(hierarchy: Hierarchy): (field: JavaField) => number | undefined {
  const statics = new Map<JavaField, Value>();
  const started = new Set<JavaType>();
  let steps = 0;

  function read(field: JavaField): Value {
    const { owner } = field;
    const code = started.has(owner) ? undefined : owner.method('<clinit>')?.definition.code;
    started.add(owner);
    if (code) run(owner, code, [], 0);
    return statics.get(field);
  }

  function call(owner: JavaType, target: MemberReference, args: Value[], depth: number): Value | typeof NOT_FOUND {
    const [name] = args;
    if (typeof name === 'string' && target.name === 'isPresent') return Number(hierarchy.find(name) !== undefined);
    if (typeof name === 'string' && target.name === 'forName') return hierarchy.find(name) ?? NOT_FOUND;
    const helper =
      target.owner === owner.name && depth < MAX_DEPTH ? owner.method(target.name, target.descriptor) : undefined;
    return helper?.isStatic && helper.definition.code ? run(owner, helper.definition.code, args, depth + 1) : undefined;
  }

  function run(owner: JavaType, code: Code, locals: Value[], depth: number): Value | typeof NOT_FOUND {
    const { bytes, handlers } = code;
    const { pool } = code.context;
    const stack: Value[] = [];
    const pop = (count: number): Value[] => stack.splice(stack.length - count);
    const fieldAt = (bci: number): JavaField | undefined => {
      const member = pool.member(u2(bytes, bci + 1));
      return hierarchy.find(member.owner)?.field(member.name);
    };
    for (let bci = 0, next = 0; steps++ < MAX_STEPS; bci = next) {
      const opcode = bytes[bci];
      next = nextInstruction(bytes, bci);
      const opaque = OPAQUE.get(opcode);
      const local = localOf(bytes, bci);
      if (opaque) {
        pop(opaque[0]);
        if (opaque[1]) stack.push(undefined);
      } else if (local?.stores) locals[local.slot] = stack.pop();
      else if (local) stack.push(locals[local.slot]);
      else if (opcode === Opcode.aconst_null) stack.push(null);
      else if (opcode >= Opcode.iconst_m1 && opcode <= Opcode.iconst_5) stack.push(opcode - Opcode.iconst_0);
      else if (opcode === Opcode.dup) stack.push(stack.at(-1));
      else if (opcode === Opcode.goto) next = jumpTarget(bytes, bci);
      else if (opcode === Opcode.ldc || opcode === Opcode.ldc_w) {
        const index = opcode === Opcode.ldc ? bytes[bci + 1] : u2(bytes, bci + 1);
        stack.push(pool.tagAt(index) === Tag.String ? pool.textOf(index, Tag.String) : undefined);
      } else if (opcode === Opcode.getstatic) {
        const field = fieldAt(bci);
        stack.push(
          field && (field.owner === owner || field.descriptor === 'Z') && field.isFinal ? read(field) : undefined,
        );
      } else if (opcode === Opcode.putstatic) {
        const [field, value] = [fieldAt(bci), stack.pop()];
        if (field) statics.set(field, value);
      } else if (opcode >= Opcode.invokevirtual && opcode <= Opcode.invokedynamic) {
        const index = u2(bytes, bci + 1);
        const target = opcode === Opcode.invokedynamic ? { owner: '', ...pool.dynamic(index) } : pool.member(index);
        const parts = splitDescriptor(target.descriptor);
        const args = pop(parts.length - (opcode === Opcode.invokestatic || opcode === Opcode.invokedynamic ? 1 : 0));
        const result = opcode === Opcode.invokestatic ? call(owner, target, args, depth) : undefined;
        if (result === NOT_FOUND) {
          const handler = handlers.find(({ start, end }) => start <= bci && bci < end);
          if (!handler) return NOT_FOUND;
          stack.splice(0, stack.length, undefined);
          next = handler.target;
        } else if (parts.at(-1) !== 'V') stack.push(result);
      } else if (opcode === Opcode.ireturn || opcode === Opcode.areturn) return stack.pop();
      else {
        const jumps = branches(opcode, stack.pop());
        if (jumps === undefined) return undefined;
        if (jumps) next = jumpTarget(bytes, bci);
      }
    }
    return undefined;
  }

  return (field) => {
    steps = 0;
    try {
      const value = read(field);
      return typeof value === 'number' ? value : undefined;
    } catch (error) {
      // The analysis reports malformed code when it gets there.
      if (error instanceof ClassFormatError) return undefined;
      throw error;
    }
  };
}

/** For a load or a store of an `int` or a reference. */
function localOf(bytes: Uint8Array, bci: number): { slot: number; stores: boolean } | undefined {
  const opcode = bytes[bci];
  for (const [general, first, stores] of [
    [Opcode.iload, Opcode.iload_0, false],
    [Opcode.aload, Opcode.aload_0, false],
    [Opcode.istore, Opcode.istore_0, true],
    [Opcode.astore, Opcode.astore_0, true],
  ] as const) {
    if (opcode === general) return { slot: bytes[bci + 1], stores };
    if (opcode >= first && opcode < first + 4) return { slot: opcode - first, stores };
  }
  return undefined;
}

/** Undefined for an unknown value, and for any other instruction. */
function branches(opcode: number, value: Value): boolean | undefined {
  if (value === undefined) return undefined;
  if (opcode === Opcode.ifeq || opcode === Opcode.ifne) return (value === 0) === (opcode === Opcode.ifeq);
  if (opcode === Opcode.ifnull || opcode === Opcode.ifnonnull) return (value === null) === (opcode === Opcode.ifnull);
  return undefined;
}
