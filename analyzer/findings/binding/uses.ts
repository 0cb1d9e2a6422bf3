/** What is done with a class. A set of uses is a number with these bits. */
export enum Use {
  // Any member of a kind is used.
  Fields = 1 << 0,
  Methods = 1 << 1,
  Constructors = 1 << 2,
  // A member is used that the reflector names.
  NamedConstructor = 1 << 3,
  NamedMember = 1 << 4,
  Allocate = 1 << 5,
  Array = 1 << 6,
  Proxy = 1 << 7,
}

/** The uses that go through a class's members, and so lead on to other classes. */
export const STRUCTURAL = Use.Fields | Use.Methods | Use.Constructors;

/** The uses that a class's properties inherit. */
export const INHERITED = STRUCTURAL | Use.NamedConstructor | Use.NamedMember | Use.Allocate;

/** The uses that make an instance. */
export const CONSTRUCTING = Use.Constructors | Use.NamedConstructor | Use.Allocate;
