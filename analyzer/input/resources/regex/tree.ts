/** Tests one code point. */
export type CharTest = (code: number) => boolean;

/** A parsed regex. Flags have been applied, so no node depends on them. */
export type Tree =
  /** `literal` is set when it accepts just that one character. */
  | { readonly kind: 'char'; readonly test: CharTest; readonly literal?: string }
  | { readonly kind: 'anchor'; readonly holds: (text: string, at: number) => boolean }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Tree[] }
  | { readonly kind: 'capture'; readonly group: number; readonly body: Tree }
  | { readonly kind: 'reference'; readonly group: number; readonly fold: (code: number) => number }
  | { readonly kind: 'atomic'; readonly body: Tree }
  | { readonly kind: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: Tree }
  | Repeat;

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Tree;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}
