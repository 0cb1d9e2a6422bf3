/** The work that an instruction leaves for run time once it is folded as far as it can be. */
export enum Residual {
  Calculation,
  Division,
  TypeTest,
  NullCheck,
  Cast,
  /** A check that a class is initialized, which may run its initializer. */
  InitializationCheck,
  FieldAccess,
  /** The memory barrier that ends a constructor which sets a final field. */
  Barrier,
  Allocation,
  /** An access to an element, with its checks. */
  CheckedArrayAccess,
  /** A store into an array that was just made. */
  UncheckedArrayAccess,
  Monitor,
  Call,
  /** Code that is not followed, of which nothing is known but that it may throw. */
  Opaque,
  /** Several paths, where the instruction had one. */
  Branch,
  Throw,

  // No pass hears of these. They only add to the size of the code.
  If,
  /** One successor of a switch. */
  Case,
  Handler,
  Loop,
  /** The collector's barrier at a store of a reference. */
  WriteBarrier,
  /** Of strings, and one value in it. */
  Concatenation,
  Append,
}

/** What code may throw, from least to most. */
export enum Thrown {
  Nothing,
  OutOfMemory,
  /** The exceptions of the JVM's own checks. */
  CheckFailure,
  Anything,
  /** Anything, out of a static initializer. */
  InitializerFailure,
}

export function thrownBy(residual: Residual): Thrown {
  switch (residual) {
    case Residual.Allocation:
      return Thrown.OutOfMemory;
    case Residual.Division:
    case Residual.NullCheck:
    case Residual.Cast:
    case Residual.CheckedArrayAccess:
      return Thrown.CheckFailure;
    case Residual.Call:
    case Residual.Opaque:
    case Residual.Throw:
      return Thrown.Anything;
    case Residual.InitializationCheck:
      return Thrown.InitializerFailure;
    default:
      return Thrown.Nothing;
  }
}
