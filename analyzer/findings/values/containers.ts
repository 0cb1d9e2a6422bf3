/** What arrays, collections, maps and the like hold. */
import { LIMITS } from '../../../model/limits.ts';
import { Op } from '../../ir/instructions.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Instruction } from './body.ts';
import { combinations, Element, type Evaluate, isList, plain, type Traced, UNKNOWN, type Value } from './value.ts';

const CONTAINERS = new Set([
  'java.lang.ClassValue',
  'java.lang.Iterable',
  'java.lang.ThreadLocal',
  'java.lang.ref.Reference',
  'java.util.Dictionary',
  'java.util.Enumeration',
  'java.util.Iterator',
  'java.util.Map',
  'java.util.Map$Entry',
  'java.util.Optional',
  'java.util.Spliterator',
  'java.util.concurrent.Future',
  'java.util.concurrent.CompletionStage',
  'java.util.concurrent.atomic.AtomicReference',
  'java.util.concurrent.atomic.AtomicReferenceArray',
  'java.util.stream.BaseStream',
]);
const ADDS = /^(add|offer)(First|Last)?$|^(addElement|addIfAbsent|push|set|lazySet|compareAndSet|put)$/;
const PUTS = /^(put|putIfAbsent|replace|setProperty)$/;
const COPIES = /^(<init>|addAll|putAll)$/;
const LONGEST_ARRAY = 256;

export function isContainer(type: JavaType): boolean {
  return type.component !== undefined || type.supertypes.some(({ name }) => CONTAINERS.has(name));
}

/** Does a method of a container put its arguments into it? */
export function isInsertion({ name }: JavaMethod): boolean {
  return ADDS.test(name) || PUTS.test(name) || COPIES.test(name) || /^(compute|merge|complete|getAndSet)/.test(name);
}

/** With a key, a map gives only what it may hold under that key. */
export function elementsOf(container: Value, key?: Value): readonly Value[] {
  if (isList(container)) return container;
  if (!(container instanceof Element)) return container === null ? [] : [undefined];
  return container.mayHaveKey(key) ? [container.value] : [];
}

export function holding(values: readonly Value[]): Element[] {
  return values.map((value) => new Element(value));
}

/** An array that is filled in place is a list. Any other is only known by its elements. */
export function newArray(array: Instruction, evaluate: Evaluate): readonly Traced[] {
  const { body, variable } = array;
  const { ir } = body;
  const length = ir.literal(ir.operand(variable, 0));
  const stores = body
    .usersOf(variable)
    .filter((user) => ir.op(user) === Op.StoreElement && ir.operand(user, 0) === variable);
  const isLiteral =
    length === stores.length &&
    length <= LONGEST_ARRAY &&
    stores.every((store, i) => ir.literal(ir.operand(store, 1)) === i);
  if (!isLiteral) return [...insertionsInto(array, evaluate), ...UNKNOWN];
  return combinations(
    stores.map((store) => evaluate(ir.operand(store, 2))),
    LIMITS.tracedValues,
  );
}

/** What the code of one method puts into a container. Where other code may add to it, one element is unknown. */
export function insertionsInto({ body, variable }: Instruction, evaluate: Evaluate): Traced[] {
  const { ir } = body;
  const elements = (make: (...values: Value[]) => readonly Value[], ...operands: number[]): Traced[] =>
    combinations(operands.map(evaluate), LIMITS.tracedValues).flatMap((row) =>
      make(...row.value).map((value) => ({ ...row, value })),
    );

  return body.usersOf(variable).flatMap((user): readonly Traced[] => {
    const [first, ...rest] = ir.operands(user);
    const isReceiver = body.uncast(first) === variable && ir.op(user) !== Op.InvokeStatic;
    if (ir.op(user) === Op.StoreElement) return isReceiver ? elements((value) => holding([value]), rest[1]) : [];
    const target = body.targetOf(user);
    if (!target) return [];
    if (!isReceiver) return isContainer(target.owner) || target.name.startsWith('unmodifiable') ? [] : UNKNOWN;
    if (!isInsertion(target) || rest.length === 0) return [];
    const last = rest[rest.length - 1];
    if (target.name === '<init>' && target.parts[0].length === 1) return [];
    if (COPIES.test(target.name))
      return elements((other) => (other instanceof Element ? [other] : holding(elementsOf(other))), last);
    if (PUTS.test(target.name) && rest.length === 2)
      return elements((key, value) => [new Element(value, key)], ...rest);
    if (target.name === 'computeIfAbsent')
      return evaluate(user).map((each) => ({ ...each, value: new Element(each.value) }));
    return ADDS.test(target.name) ? elements((value) => holding([value]), last) : [plain(undefined)];
  });
}
