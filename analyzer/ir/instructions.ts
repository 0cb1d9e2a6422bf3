/** The instruction set of the IR. A comment gives an instruction's operands, and after a semicolon its immediate. */

export enum Op {
  /** ; its position, where the receiver is 0 */
  Parameter,
  /** One for each predecessor of its block; the local that it merges, or -1 for a value of the operand stack */
  Phi,
  /** The exception, in a landing pad. ; the class that is caught, or 0 for any */
  Catch,
  /** A return address, or a local that one caller of a subroutine leaves unset. */
  Undefined,

  Null,
  /** ; its value, which is an integer whatever its kind */
  Number,
  /** ; a Long, Float or Double entry of the constant pool */
  PooledNumber,
  /** ; a String entry */
  String,
  /** ; a Class entry */
  Class,
  /** ; a MethodHandle or MethodType entry */
  Handle,

  // Arithmetic: left, right.
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  ShiftLeft,
  ShiftRight,
  UnsignedShiftRight,
  And,
  Or,
  Xor,
  /** Gives -1, 0 or 1. left, right */
  Compare,
  /** value */
  Negate,
  /** value; the character code of the descriptor of the result */
  Convert,

  /** ; field */
  GetStatic,
  /** value; field */
  PutStatic,
  /** object; field */
  GetField,
  /** object, value; field */
  PutField,

  // Calls: the receiver, if any, then the arguments; method.
  InvokeStatic,
  InvokeSpecial,
  /** Of a class or an interface. */
  InvokeVirtual,

  // What `invokedynamic` is lowered to. The immediate is the call site, which `call-sites.ts` reads.
  /** The captured values. */
  Lambda,
  /** The values that are not constants of the recipe. */
  Concat,
  /** `toString`, `hashCode` or `equals` of a record. record, and for `equals` the other object */
  RecordMethod,
  /** The index of the label that matches. value, index of the first label to try */
  PatternSwitch,
  /** A call site or a dynamic constant with any other bootstrap method. The arguments. */
  InvokeDynamic,

  /** The object before its constructor is called. ; class */
  New,
  /** length; the component type */
  NewArray,
  /** length; the JVM's code for the component type */
  NewPrimitiveArray,
  /** One length for each dimension that is allocated; the array type */
  NewMultiArray,
  /** array */
  ArrayLength,
  /** array, index */
  LoadElement,
  /** array, index, value */
  StoreElement,
  /** value; type */
  Cast,
  /** value; type */
  InstanceOf,
  /** object */
  MonitorEnter,
  /** object */
  MonitorExit,

  // Terminators. Each block ends with one.
  Goto,
  /** Goes to its second successor if the comparison holds, and else to its first. left, right; `Comparison` */
  If,
  /** value */
  Switch,
  /** Ends a subroutine. Its successors are all the return addresses of the method. */
  Ret,
  /** The result, unless the method is void. */
  Return,
  /** exception */
  Throw,
}

/** The JVM's computational types, in the order in which its opcodes list them. A boolean is an int. */
export enum Kind {
  Int,
  Long,
  Float,
  Double,
  Reference,
  Void,
}

/** In the order of the JVM's conditional jumps. References are only compared for equality. */
export enum Comparison {
  Equal,
  NotEqual,
  Less,
  GreaterOrEqual,
  Greater,
  LessOrEqual,
}

export const COMPARISON_OPERATORS: readonly string[] = ['==', '!=', '<', '>=', '>', '<='];

export function negate(comparison: Comparison): Comparison {
  return comparison ^ 1;
}

export function holds(left: number, comparison: Comparison, right: number): boolean {
  switch (comparison) {
    case Comparison.Equal:
      return left === right;
    case Comparison.NotEqual:
      return left !== right;
    case Comparison.Less:
      return left < right;
    case Comparison.GreaterOrEqual:
      return left >= right;
    case Comparison.Greater:
      return left > right;
    case Comparison.LessOrEqual:
      return left <= right;
  }
}

export function isConstant(op: Op): boolean {
  return op >= Op.Null && op <= Op.Handle;
}

export function isArithmetic(op: Op): boolean {
  return op >= Op.Add && op <= Op.Convert;
}

export function isFieldAccess(op: Op): boolean {
  return op >= Op.GetStatic && op <= Op.PutField;
}

export function isInvoke(op: Op): boolean {
  return op >= Op.InvokeStatic && op <= Op.InvokeVirtual;
}

export function isCallSite(op: Op): boolean {
  return op >= Op.Lambda && op <= Op.InvokeDynamic;
}

export function isAllocation(op: Op): boolean {
  return op >= Op.New && op <= Op.NewMultiArray;
}

const KINDS = new Uint8Array(128).fill(Kind.Int);
for (const [letter, kind] of [
  ['J', Kind.Long],
  ['F', Kind.Float],
  ['D', Kind.Double],
  ['L', Kind.Reference],
  ['[', Kind.Reference],
  ['V', Kind.Void],
] as const) {
  KINDS[letter.charCodeAt(0)] = kind;
}

/** By the character code of the first letter of a field descriptor. */
export function kindOfLetter(letter: number): Kind {
  return KINDS[letter & 0x7f];
}

/** Does a value of this kind take two locals? */
export function isWideKind(kind: Kind): boolean {
  return kind === Kind.Long || kind === Kind.Double;
}
