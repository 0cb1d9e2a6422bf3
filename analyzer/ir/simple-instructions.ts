/** The bytecode instructions that lift to one instruction of the IR, whatever the constant pool holds. */
import { Opcode } from '../jvm/bytecode/opcodes.ts';
import { Comparison, Kind, kindOfLetter, Op } from './instructions.ts';

export interface SimpleInstruction {
  readonly op: Op;
  readonly kind: Kind;
  /** How many values it pops. */
  readonly operands: number;
  /** Undefined stands for the constant pool index that follows the opcode. */
  readonly immediate: number | undefined;
}

const table = new Array<SimpleInstruction | undefined>(256).fill(undefined);

/** By opcode. */
export const SIMPLE_INSTRUCTIONS: readonly (SimpleInstruction | undefined)[] = table;

function define(opcode: Opcode, op: Op, kind: Kind, operands: number, immediate = 0): void {
  table[opcode] = { op, kind, operands, immediate };
}

function defineWithType(opcode: Opcode, op: Op, kind: Kind, operands: number): void {
  table[opcode] = { op, kind, operands, immediate: undefined };
}

/** Consecutive opcodes that differ only in the type of their result, each given by its descriptor. */
function defineGroup(first: Opcode, op: Op, operands: number, results: string): void {
  for (let i = 0; i < results.length; i++) {
    const letter = results.charCodeAt(i);
    define(first + i, op, kindOfLetter(letter), operands, op === Op.Convert ? letter : 0);
  }
}

define(Opcode.aconst_null, Op.Null, Kind.Reference, 0);
for (let value = -1; value <= 5; value++) define(Opcode.iconst_0 + value, Op.Number, Kind.Int, 0, value);
for (let value = 0; value <= 1; value++) define(Opcode.lconst_0 + value, Op.Number, Kind.Long, 0, value);
for (let value = 0; value <= 2; value++) define(Opcode.fconst_0 + value, Op.Number, Kind.Float, 0, value);
for (let value = 0; value <= 1; value++) define(Opcode.dconst_0 + value, Op.Number, Kind.Double, 0, value);

defineGroup(Opcode.iaload, Op.LoadElement, 2, 'IJFDLBCS');
defineGroup(Opcode.iastore, Op.StoreElement, 3, 'VVVVVVVV');
defineGroup(Opcode.iadd, Op.Add, 2, 'IJFD');
defineGroup(Opcode.isub, Op.Subtract, 2, 'IJFD');
defineGroup(Opcode.imul, Op.Multiply, 2, 'IJFD');
defineGroup(Opcode.idiv, Op.Divide, 2, 'IJFD');
defineGroup(Opcode.irem, Op.Remainder, 2, 'IJFD');
defineGroup(Opcode.ineg, Op.Negate, 1, 'IJFD');
defineGroup(Opcode.ishl, Op.ShiftLeft, 2, 'IJ');
defineGroup(Opcode.ishr, Op.ShiftRight, 2, 'IJ');
defineGroup(Opcode.iushr, Op.UnsignedShiftRight, 2, 'IJ');
defineGroup(Opcode.iand, Op.And, 2, 'IJ');
defineGroup(Opcode.ior, Op.Or, 2, 'IJ');
defineGroup(Opcode.ixor, Op.Xor, 2, 'IJ');
defineGroup(Opcode.i2l, Op.Convert, 1, 'JFD');
defineGroup(Opcode.l2i, Op.Convert, 1, 'IFD');
defineGroup(Opcode.f2i, Op.Convert, 1, 'IJD');
defineGroup(Opcode.d2i, Op.Convert, 1, 'IJF');
defineGroup(Opcode.i2b, Op.Convert, 1, 'BCS');
defineGroup(Opcode.lcmp, Op.Compare, 2, 'IIIII');
defineGroup(Opcode.ireturn, Op.Return, 1, 'VVVVV');

for (let comparison = Comparison.Equal; comparison <= Comparison.LessOrEqual; comparison++) {
  define(Opcode.if_icmpeq + comparison, Op.If, Kind.Void, 2, comparison);
}
define(Opcode.if_acmpeq, Op.If, Kind.Void, 2, Comparison.Equal);
define(Opcode.if_acmpne, Op.If, Kind.Void, 2, Comparison.NotEqual);
define(Opcode.goto, Op.Goto, Kind.Void, 0);
define(Opcode.goto_w, Op.Goto, Kind.Void, 0);
define(Opcode.tableswitch, Op.Switch, Kind.Void, 1);
define(Opcode.lookupswitch, Op.Switch, Kind.Void, 1);
define(Opcode.return, Op.Return, Kind.Void, 0);
define(Opcode.athrow, Op.Throw, Kind.Void, 1);

define(Opcode.arraylength, Op.ArrayLength, Kind.Int, 1);
define(Opcode.monitorenter, Op.MonitorEnter, Kind.Void, 1);
define(Opcode.monitorexit, Op.MonitorExit, Kind.Void, 1);
defineWithType(Opcode.new, Op.New, Kind.Reference, 0);
defineWithType(Opcode.anewarray, Op.NewArray, Kind.Reference, 1);
defineWithType(Opcode.checkcast, Op.Cast, Kind.Reference, 1);
defineWithType(Opcode.instanceof, Op.InstanceOf, Kind.Int, 1);
