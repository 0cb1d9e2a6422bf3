/**
 * A pass is a set of rewriting rules that run as a method is translated, so that all passes share one walk over the IR.
 * Without any, the translation follows the JVM's semantics instruction by instruction.
 *
 * For a rule that returns something, undefined leaves the code as it is, and the first pass with an answer decides.
 */
import type { Comparison } from '../../ir/instructions.ts';
import type { Block, MethodIR, Value } from '../../ir/method-ir.ts';
import type { Links } from '../../jvm/links.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Facts } from '../listener.ts';
import type { AbstractValue, Edge } from './abstract-value.ts';
import type { Residual, Thrown } from './residual.ts';

/** A method's IR, with the means to resolve its references. */
export interface LinkedIR {
  readonly ir: MethodIR;
  readonly links: Links;
}

/** What an `If` tests. `when` is the outcome of the test for which it takes its second successor. */
export type Condition =
  | {
      readonly kind: 'compare';
      readonly left: AbstractValue;
      readonly comparison: Comparison;
      readonly right: AbstractValue;
    }
  | { readonly kind: 'null'; readonly subject: AbstractValue; readonly when: boolean }
  | {
      readonly kind: 'instance' | 'exact';
      readonly subject: AbstractValue;
      readonly type: JavaType;
      readonly when: boolean;
    }
  | { readonly kind: 'same'; readonly left: AbstractValue; readonly right: AbstractValue; readonly when: boolean };

/** When an exception handler becomes reachable. */
export enum HandlerEntry {
  Never,
  /** Once control reaches the instruction that may throw. */
  AtInstruction,
  AtMethodEntry,
}

export interface Rules {
  foldArithmetic(ir: MethodIR, instruction: Value, left: AbstractValue, right: AbstractValue): number | undefined;
  /** Whether the `If` takes its second successor. */
  foldCondition(condition: Condition): boolean | undefined;
  /** The key that a `Switch` always gets. */
  foldSwitch(key: AbstractValue): number | undefined;
  /** Whether a value is an instance of a type, whenever it is not null. */
  foldTypeTest(subject: AbstractValue, type: JavaType): boolean | undefined;
  /** `object` is undefined for a static field. */
  foldLoad(field: JavaField, object: AbstractValue | undefined): AbstractValue | undefined;
  foldElementLoad(array: AbstractValue, index: AbstractValue): AbstractValue | undefined;
  /** Replaces a call whose callee is known, before any listener sees it. */
  intrinsify(callee: JavaMethod, args: readonly AbstractValue[], returnType: string): AbstractValue | undefined;
  /** Replaces a call whose callee is known, after the listeners have left it. */
  inline(callee: JavaMethod, isVirtual: boolean, args: readonly AbstractValue[]): AbstractValue | undefined;
  /** True if the `If` that ends a block becomes something whose arms do not wait for the condition. */
  removesPredicate(method: LinkedIR, block: Block, condition: Condition): true | undefined;
  /** `caught` is undefined for a `finally`. */
  handlerEntry(caught: JavaType | undefined, thrown: Thrown): HandlerEntry | undefined;
  /** The solver's worklists are empty. */
  idle(): Facts;
}

/** Every pass hears of these. */
export interface Events {
  methodEntered(): void;
  /** Any block but the first. The edges that close a loop have not come yet. */
  blockEntered(ir: MethodIR, block: Block, edges: readonly Edge[]): void;
  /** The `If` that ends a block is folded, and does not lead to this arm. */
  armDropped(method: LinkedIR, block: Block, arm: Block): void;
  initializationChecked(type: JavaType): void;
  emitted(residual: Residual): void;
  fieldLoaded(field: JavaField, object: AbstractValue | undefined, value: AbstractValue): void;
  fieldStored(field: JavaField, object: AbstractValue | undefined, value: AbstractValue): void;
}

export type Pass = Partial<Rules & Events>;

/** All passes as one. */
export function combinePasses(passes: readonly Pass[]): Rules & Events {
  return {
    foldArithmetic: firstAnswer(passes.map((pass) => pass.foldArithmetic)),
    foldCondition: firstAnswer(passes.map((pass) => pass.foldCondition)),
    foldSwitch: firstAnswer(passes.map((pass) => pass.foldSwitch)),
    foldTypeTest: firstAnswer(passes.map((pass) => pass.foldTypeTest)),
    foldLoad: firstAnswer(passes.map((pass) => pass.foldLoad)),
    foldElementLoad: firstAnswer(passes.map((pass) => pass.foldElementLoad)),
    intrinsify: firstAnswer(passes.map((pass) => pass.intrinsify)),
    inline: firstAnswer(passes.map((pass) => pass.inline)),
    removesPredicate: firstAnswer(passes.map((pass) => pass.removesPredicate)),
    handlerEntry: firstAnswer(passes.map((pass) => pass.handlerEntry)),
    idle: () => passes.flatMap((pass) => [...(pass.idle?.() ?? [])]),
    // A handler of an event returns nothing, so each of them is called.
    methodEntered: firstAnswer(passes.map((pass) => pass.methodEntered)),
    blockEntered: firstAnswer(passes.map((pass) => pass.blockEntered)),
    armDropped: firstAnswer(passes.map((pass) => pass.armDropped)),
    initializationChecked: firstAnswer(passes.map((pass) => pass.initializationChecked)),
    emitted: firstAnswer(passes.map((pass) => pass.emitted)),
    fieldLoaded: firstAnswer(passes.map((pass) => pass.fieldLoaded)),
    fieldStored: firstAnswer(passes.map((pass) => pass.fieldStored)),
  };
}

type Rule<Args extends unknown[], Answer> = (...args: Args) => Answer | undefined;

function firstAnswer<Args extends unknown[], Answer>(rules: (Rule<Args, Answer> | undefined)[]): Rule<Args, Answer> {
  const [first = (): undefined => undefined, ...rest] = rules.filter((rule) => rule !== undefined);
  if (rest.length === 0) return first;
  const others = firstAnswer(rest);
  return (...args) => first(...args) ?? others(...args);
}
