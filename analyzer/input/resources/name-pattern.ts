/** A compiled regex or glob. */
export interface NamePattern {
  /** Every match starts with it. */
  readonly prefix: string;
  /** Every match holds it. */
  readonly infix: string;
  /** Does the whole name match? Throws a `PatternError` when that takes too long to tell. */
  matches(name: string): boolean;
}

/** The message completes "the pattern …". Whoever compiled it adds the place. */
export class PatternError extends Error {
  override readonly name = 'PatternError';
}
