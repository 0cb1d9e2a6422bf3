/**
 * Constant folding. Stands for `CanonicalizerPhase`, and for the same rules as the bytecode parser applies them. Code
 * behind a branch that folds here is never parsed, so even its constants and allocations stay out of the image.
 */
import { Access } from '../../input/classfile/access.ts';
import { holds, Kind, Op } from '../../ir/instructions.ts';
import type { MethodIR, Value } from '../../ir/method-ir.ts';
import { type Constant, isHeapObject } from '../../jvm/constants.ts';
import { JavaType } from '../../jvm/types.ts';
import type { AbstractValue } from '../../pointsto/translation/abstract-value.ts';
import type { Condition, Pass } from '../../pointsto/translation/pass.ts';

export function canonicalizer(): Pass {
  return {
    foldArithmetic,
    foldCondition,
    foldSwitch: ({ constant }) => (typeof constant === 'number' ? constant : undefined),
    foldTypeTest: ({ exactType, bound }, type) =>
      exactType?.isSubtypeOf(type) ?? (bound?.isSubtypeOf(type) || undefined),
  };
}

/** Only integers are constants to us, and of a long only its conversions and comparisons are folded. */
function foldArithmetic(
  ir: MethodIR,
  instruction: Value,
  left: AbstractValue,
  right: AbstractValue,
): number | undefined {
  const op = ir.op(instruction);
  const isInt = ir.kind(instruction) === Kind.Int;
  const { constant: a } = left;
  const { constant: b } = right;
  if (typeof a !== 'number' || typeof b !== 'number')
    return isInt && op === Op.And && (a === 0 || b === 0) ? 0 : undefined;
  if (op === Op.Convert) return convert(a, String.fromCharCode(ir.immediate(instruction)));
  return isInt ? calculate(op, a, b) : undefined;
}

function convert(value: number, descriptor: string): number | undefined {
  switch (descriptor) {
    case 'J':
      return value;
    case 'I':
      return value | 0;
    case 'S':
      return (value << 16) >> 16;
    case 'C':
      return value & 0xffff;
    case 'B':
      return (value << 24) >> 24;
    default:
      return undefined;
  }
}

function calculate(op: Op, a: number, b: number): number | undefined {
  switch (op) {
    case Op.Add:
      return (a + b) | 0;
    case Op.Subtract:
      return (a - b) | 0;
    case Op.Multiply:
      return Math.imul(a, b);
    case Op.Divide:
      return b === 0 ? undefined : (a / b) | 0;
    case Op.Remainder:
      return b === 0 ? undefined : (a % b) | 0;
    case Op.Negate:
      return -a | 0;
    case Op.ShiftLeft:
      return a << b;
    case Op.ShiftRight:
      return a >> b;
    case Op.UnsignedShiftRight:
      return (a >>> b) | 0;
    case Op.And:
      return a & b;
    case Op.Or:
      return a | b;
    case Op.Xor:
      return a ^ b;
    case Op.Compare:
      return Math.sign(a - b);
    default:
      return undefined;
  }
}

function foldCondition(condition: Condition): boolean | undefined {
  switch (condition.kind) {
    case 'compare': {
      const { constant: left } = condition.left;
      const { constant: right } = condition.right;
      return typeof left === 'number' && typeof right === 'number'
        ? holds(left, condition.comparison, right)
        : undefined;
    }
    case 'null':
      if (condition.subject.constant === null) return condition.when;
      return condition.subject.nonNull ? !condition.when : undefined;
    case 'same': {
      const isSame = isSameObject(condition.left, condition.right);
      return isSame === undefined ? undefined : isSame === condition.when;
    }
    default:
      return undefined;
  }
}

function isSameObject(left: AbstractValue, right: AbstractValue): boolean | undefined {
  if (left.exactType && right.exactType && left.exactType !== right.exactType) return false;
  return hasIdentity(left.constant) && hasIdentity(right.constant) ? left.constant === right.constant : undefined;
}

/** Any other heap object may stand for several, and two equal strings need not be one object. */
function hasIdentity(constant: Constant | undefined): boolean {
  if (constant === undefined || !isHeapObject(constant)) return constant instanceof JavaType;
  return constant.hasIdentity === true || (constant.type.flags & Access.Enum) !== 0;
}
