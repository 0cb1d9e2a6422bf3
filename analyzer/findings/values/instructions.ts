/** What each instruction does to the expressions in the locals and on the stack. */
import { splitDescriptor } from '../../../model/descriptors.ts';
import { s2, u2 } from '../../input/classfile/byte-reader.ts';
import type { Code, CodeContext } from '../../input/classfile/code.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { isWide, moveSlots } from '../../jvm/bytecode/slots.ts';
import { type Expression, type Invocation, literal, OPAQUE, type Outflow } from './expression.ts';

/** The locals, then the operand stack, slot for slot as on the JVM. */
export type Slots = Expression[];

const LONGEST_ARRAY = 256;
const BUILDERS = ['java.lang.StringBuilder', 'java.lang.StringBuffer'];
/** In a recipe of `StringConcatFactory`. */
const ARGUMENT_TAG = '\u0001';
const CONSTANT_TAG = '\u0002';

export function slotsOf(value: Expression, descriptor: string): Slots {
  return descriptor === 'V' ? [] : isWide(descriptor) ? [value, OPAQUE] : [value];
}

function pop(slots: Slots, descriptor = 'L'): Expression {
  if (isWide(descriptor)) slots.pop();
  return slots.pop() ?? OPAQUE;
}

function popAll(slots: Slots, descriptors: readonly string[]): Expression[] {
  return descriptors
    .toReversed()
    .map((descriptor) => pop(slots, descriptor))
    .reverse();
}

/** Expressions do not change, so a change to an object gives every slot that holds it a new one. */
function update(slots: Slots, old: Expression, current: Expression): void {
  if (old !== OPAQUE) for (let i = slots.indexOf(old); i >= 0; i = slots.indexOf(old, i + 1)) slots[i] = current;
}

export function execute({ bytes, context }: Code, bci: number, slots: Slots, outflow: Outflow): void {
  const opcode: Opcode = bytes[bci];
  if (opcode >= Opcode.iconst_m1 && opcode <= Opcode.iconst_5) slots.push(literal(opcode - Opcode.iconst_0));
  else if (opcode >= Opcode.getstatic && opcode <= Opcode.putfield)
    useField(context, opcode, u2(bytes, bci + 1), slots, outflow);
  else if (opcode >= Opcode.invokevirtual && opcode <= Opcode.invokeinterface)
    outflow.calls.set(bci, invoke(context, opcode, u2(bytes, bci + 1), slots));
  else if (opcode === Opcode.areturn) outflow.results.push(pop(slots));
  else executeOther(context, bytes, bci, slots);
}

function executeOther(context: CodeContext, bytes: Uint8Array, bci: number, slots: Slots): unknown {
  switch (bytes[bci]) {
    case Opcode.aconst_null:
      return slots.push(literal(null));
    case Opcode.bipush:
      return slots.push(literal((bytes[bci + 1] << 24) >> 24));
    case Opcode.sipush:
      return slots.push(literal(s2(bytes, bci + 1)));
    case Opcode.ldc:
      return slots.push(pooled(context, bytes[bci + 1]));
    case Opcode.ldc_w:
      return slots.push(pooled(context, u2(bytes, bci + 1)));
    case Opcode.new:
      return slots.push({ kind: 'new' });
    case Opcode.anewarray:
      return slots.push(newArray(pop(slots)));
    case Opcode.aaload:
      return slots.push({ kind: 'element', array: popAll(slots, ['L', 'I'])[0] });
    case Opcode.aastore:
      return storeElement(slots);
    case Opcode.invokedynamic:
      return invokeDynamic(context, u2(bytes, bci + 1), slots);
    default:
      return moveSlots(bytes, bci, slots, OPAQUE);
  }
}

function pooled({ pool }: CodeContext, index: number): Expression {
  const tag = pool.tagAt(index);
  if (tag === Tag.Class) return { kind: 'class', name: pool.className(index) };
  const value = tag === Tag.String || tag === Tag.Integer ? pool.literal(index) : undefined;
  return typeof value === 'string' || typeof value === 'number' ? literal(value) : OPAQUE;
}

function numberIn(expression: Expression): number | undefined {
  return expression.kind === 'literal' && typeof expression.value === 'number' ? expression.value : undefined;
}

function newArray(size: Expression): Expression {
  const length = numberIn(size) ?? -1;
  return length >= 0 && length <= LONGEST_ARRAY ? { kind: 'array', elements: new Array(length).fill(OPAQUE) } : OPAQUE;
}

function storeElement(slots: Slots): void {
  const [array, position, value] = popAll(slots, ['L', 'I', 'L']);
  if (array.kind !== 'array') return;
  const index = numberIn(position) ?? -1;
  update(slots, array, index in array.elements ? { ...array, elements: array.elements.with(index, value) } : OPAQUE);
}

function useField({ pool }: CodeContext, opcode: Opcode, index: number, slots: Slots, { stores }: Outflow): void {
  const field = pool.member(index);
  const isStore = opcode === Opcode.putstatic || opcode === Opcode.putfield;
  if (isStore) stores.push({ field, value: pop(slots, field.descriptor) });
  if (opcode >= Opcode.getfield) pop(slots);
  if (!isStore) slots.push(...slotsOf({ kind: 'field', field }, field.descriptor));
}

function invoke({ pool }: CodeContext, opcode: Opcode, index: number, slots: Slots): Invocation {
  const target = pool.member(index);
  const parts = splitDescriptor(target.descriptor);
  const args = popAll(slots, [...(opcode === Opcode.invokestatic ? [] : ['L']), ...parts.slice(0, -1)]);
  const isVirtual = opcode === Opcode.invokevirtual || opcode === Opcode.invokeinterface;
  const call: Invocation = { kind: 'call', target, isVirtual, arguments: args };
  let result: Expression = call;
  if (BUILDERS.includes(target.owner)) result = useBuilder(call, parts, slots);
  else if (args[0]?.kind === 'new') update(slots, args[0], call);
  // The callee may append to a builder that it is given.
  else for (const each of args) if (each.kind === 'concatenation' && each.isBuilder) update(slots, each, OPAQUE);
  slots.push(...slotsOf(result, parts[parts.length - 1]));
  return call;
}

function useBuilder(call: Invocation, parts: readonly string[], slots: Slots): Expression {
  const [builder, argument] = call.arguments;
  const { name } = call.target;
  if (name === 'toString') return { kind: 'concatenation', parts: [builder] };
  if (name === 'length' || name === 'charAt') return OPAQUE;
  const added = argument ? [printed(argument, parts[0])] : [];
  const held =
    name === '<init>'
      ? parts[0] === 'I'
        ? []
        : added
      : name === 'append' && parts.length === 2
        ? [builder, ...added]
        : undefined;
  const current: Expression = held ? { kind: 'concatenation', parts: held, isBuilder: true } : OPAQUE;
  update(slots, builder, current);
  return current;
}

/** To the JVM a `char` and a `boolean` are numbers, which they do not print as. */
function printed(value: Expression, descriptor: string): Expression {
  const code = numberIn(value);
  if (descriptor === 'C' && code !== undefined) return literal(String.fromCharCode(code));
  return descriptor === 'C' || descriptor === 'Z' ? OPAQUE : value;
}

function invokeDynamic(context: CodeContext, index: number, slots: Slots): void {
  const { name, descriptor, bootstrap } = context.pool.dynamic(index);
  const parts = splitDescriptor(descriptor);
  const args = popAll(slots, parts.slice(0, -1)).map((argument, i) => printed(argument, parts[i]));
  const isConcatenation = name === 'makeConcatWithConstants';
  const constants = isConcatenation ? context.bootstrapMethods[bootstrap]?.arguments : undefined;
  const [recipe, ...rest] = constants?.map((constant) => pooled(context, constant)) ?? [];
  if (recipe?.kind !== 'literal') return void slots.push(...slotsOf(OPAQUE, parts[parts.length - 1]));
  const pieces = String(recipe.value)
    .split(new RegExp(`([${ARGUMENT_TAG}${CONSTANT_TAG}])`))
    .map((piece) => (piece === ARGUMENT_TAG ? args.shift() : piece === CONSTANT_TAG ? rest.shift() : literal(piece)));
  slots.push({ kind: 'concatenation', parts: pieces.map((piece) => piece ?? OPAQUE) });
}
