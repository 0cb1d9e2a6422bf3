/** Where a value of a method comes from, with the locals and the operand stack taken out. */
import type { MemberReference } from '../../input/classfile/constant-pool.ts';

export type Expression =
  | { readonly kind: 'opaque' }
  | { readonly kind: 'literal'; readonly value: string | number | null }
  | { readonly kind: 'class'; readonly name: string }
  /** The receiver is the first. */
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'field'; readonly field: MemberReference }
  /** An object before its constructor has run. After that it is the constructor's call. */
  | { readonly kind: 'new' }
  | Invocation
  /** Also a `StringBuilder`, as what it holds at that point. */
  | { readonly kind: 'concatenation'; readonly parts: readonly Expression[]; readonly isBuilder?: true }
  | { readonly kind: 'array'; readonly elements: readonly Expression[] }
  | { readonly kind: 'element'; readonly array: Expression }
  /** Where control merges. At the head of a loop, an option may lead back to the choice. */
  | { readonly kind: 'choice'; readonly options: Expression[] };

export interface Invocation {
  readonly kind: 'call';
  readonly target: MemberReference;
  readonly isVirtual: boolean;
  /** The receiver first. */
  readonly arguments: readonly Expression[];
}

/** All that leaves a method. */
export interface Outflow {
  /** By bci. */
  readonly calls: Map<number, Invocation>;
  readonly stores: { readonly field: MemberReference; readonly value: Expression }[];
  readonly results: Expression[];
}

export const OPAQUE: Expression = { kind: 'opaque' };

export function literal(value: string | number | null): Expression {
  return { kind: 'literal', value };
}
