/** The instructions from `iadd` to `dcmpg`. The solver does no arithmetic: a result is a constant here, or anything. */
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Frame } from './frame.ts';
import { numberTerm, PRIMITIVE, Term } from './term.ts';

interface Arithmetic {
  /** Descriptors. */
  readonly left: string;
  readonly right?: string;
  readonly result: string;
  readonly fold?: (left: number, right: number) => number;
}

const FOLDS: Partial<Record<Opcode, Arithmetic['fold']>> = {
  [Opcode.iadd]: (a, b) => (a + b) | 0,
  [Opcode.isub]: (a, b) => (a - b) | 0,
  [Opcode.imul]: Math.imul,
  [Opcode.idiv]: (a, b) => (a / b) | 0,
  [Opcode.irem]: (a, b) => (a % b) | 0,
  [Opcode.ineg]: (a) => -a | 0,
  [Opcode.ishl]: (a, b) => a << b,
  [Opcode.ishr]: (a, b) => a >> b,
  [Opcode.iushr]: (a, b) => (a >>> b) | 0,
  [Opcode.iand]: (a, b) => a & b,
  [Opcode.ior]: (a, b) => a | b,
  [Opcode.ixor]: (a, b) => a ^ b,
  [Opcode.i2l]: (a) => a,
  [Opcode.l2i]: (a) => a | 0,
  [Opcode.i2b]: (a) => (a << 24) >> 24,
  [Opcode.i2c]: (a) => a & 0xffff,
  [Opcode.i2s]: (a) => (a << 16) >> 16,
  [Opcode.lcmp]: (a, b) => Math.sign(a - b),
};

/** Operands and result, in the order of the opcodes. `iinc` works on a local, and only keeps its place here. */
const SHAPES = [
  'II:I JJ:J FF:F DD:D '.repeat(5), // add, sub, mul, div, rem
  'I:I J:J F:F D:D ', // neg
  'II:I JI:J '.repeat(3), // shl, shr, ushr
  'II:I JJ:J '.repeat(3), // and, or, xor
  'I:I ', // iinc
  'I:J I:F I:D J:I J:F J:D F:I F:J F:D D:I D:J D:F I:I I:I I:I ', // conversions
  'JJ:I FF:I FF:I DD:I DD:I', // comparisons
].join('');

const TABLE: readonly Arithmetic[] = SHAPES.split(' ').map((shape, i) => {
  const [[left, right], result] = shape.split(':');
  return { left, right, result, fold: FOLDS[(Opcode.iadd + i) as Opcode] };
});

/** Returns whether it was folded to a constant. */
export function calculate(opcode: Opcode, frame: Frame): boolean {
  const shape = TABLE[opcode - Opcode.iadd];
  const right = shape.right === undefined ? undefined : frame.popValue(shape.right);
  const left = frame.popValue(shape.left);
  const a = left.constant;
  const b = right ? right.constant : 0;
  let result = PRIMITIVE;
  if (shape.fold && typeof a === 'number' && typeof b === 'number') result = numberTerm(shape.fold(a, b));
  else if (opcode === Opcode.iand && (a === 0 || b === 0)) result = numberTerm(0);
  else if (opcode === Opcode.lcmp && right) {
    result = new Term(PRIMITIVE.operand);
    result.origin = { kind: 'order', left, right };
  }
  frame.pushValue(result, shape.result);
  return result.constant !== undefined;
}
