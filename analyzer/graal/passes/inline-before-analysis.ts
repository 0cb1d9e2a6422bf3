/**
 * Inlines a callee that shrinks to one field access, calculation or call. That keeps getters and delegates from mixing
 * their callers' values, and lets constants through to the calls behind them. Stands for `InlineBeforeAnalysis`.
 */
import { memoizedById } from '../../../model/collections.ts';
import { Access } from '../../input/classfile/access.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { isAllocation, Op } from '../../ir/instructions.ts';
import type { SyntheticBody } from '../../jvm/synthetic.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import { FlowOp, Selector } from '../../pointsto/operations.ts';
import type { AbstractValue } from '../../pointsto/translation/abstract-value.ts';
import { type Body, isLinkedIR } from '../../pointsto/translation/bodies.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import type { LinkedIR, Pass } from '../../pointsto/translation/pass.ts';
import { Residual } from '../../pointsto/translation/residual.ts';
import { translateSynthetic } from '../../pointsto/translation/synthetic-body.ts';
import { ParsedCallees } from './inlining/parsed-callees.ts';
import { followStraightLine } from './inlining/straight-line.ts';

const BUDGET = 1;
const MAX_DEPTH = 20;

function costOf(residual: Residual): number {
  switch (residual) {
    case Residual.Opaque:
      return 0;
    case Residual.Calculation:
    case Residual.Division:
    case Residual.TypeTest:
    case Residual.InitializationCheck:
    case Residual.FieldAccess:
    case Residual.Barrier:
    case Residual.Call:
      return 1;
    default:
      return BUDGET + 1;
  }
}

interface Candidate {
  readonly body: SyntheticBody | LinkedIR;
  /** The shapes of the arguments with which it has proved too large. */
  readonly failures: number[];
}

export function inlineBeforeAnalysis(emitter: Emitter, reachesParsedFields: boolean): Pass {
  const parsed = new ParsedCallees(emitter, reachesParsedFields);
  /** The classes whose initialization the current attempts have checked. */
  const checked: JavaType[] = [];
  const candidateOf = memoizedById((method: JavaMethod) => candidateFor(method, emitter.bodyOf(method)));
  /** The methods that are being inlined, outermost first, and the work that they have left so far. */
  const stack: JavaMethod[] = [];
  let cost = 0;

  /** Translates the callee in place, and takes it all back if it proves too large. */
  function attempt(callee: JavaMethod, isVirtual: boolean, args: readonly AbstractValue[]): AbstractValue | undefined {
    const candidate = candidateOf(callee);
    if (!candidate || stack.length >= MAX_DEPTH || emitter.halted) return undefined;
    const shape = stack.length === 0 ? shapeOf(callee, args) : undefined;
    if (shape === undefined ? stack.includes(callee) : candidate.failures.includes(shape)) return undefined;
    if (stack.length === 0) cost = 0;
    const { method, bci } = emitter;
    const costBefore = cost;
    const parsedBefore = parsed.count;
    const checkpoint = emitter.checkpoint();
    emitter.operations.add(FlowOp.Inline, method.id, bci, callee.id, selectorOf(isVirtual, args));

    emitter.method = callee;
    stack.push(callee);
    const result = follow(callee, candidate.body, args);
    stack.pop();
    emitter.method = method;
    emitter.bci = bci;
    if (result && !emitter.halted) {
      emitter.use(callee.owner);
      return result;
    }
    if (shape !== undefined) candidate.failures.push(shape);
    emitter.rollBack(checkpoint);
    parsed.truncate(parsedBefore);
    cost = costBefore;
    return undefined;
  }

  function follow(
    callee: JavaMethod,
    body: Candidate['body'],
    args: readonly AbstractValue[],
  ): AbstractValue | undefined {
    if (typeof body === 'function') return followSynthetic(emitter, body, args);
    const costBefore = cost;
    // An arm that is folded away has been parsed all the same.
    if (body.ir.blockCount > 1) parsed.add(callee);
    const result = unlessMalformed(() => followStraightLine(emitter, body, args));
    const mayReachHandler = cost > costBefore && body.ir.code.handlers.length > 0;
    return mayReachHandler ? undefined : result;
  }

  return {
    inline(callee, isVirtual, args) {
      const result = attempt(callee, isVirtual, args);
      if (!result) parsed.add(callee);
      if (stack.length === 0 && checked.length > 0) for (const type of checked.splice(0)) parsed.addInitializerOf(type);
      return result;
    },
    initializationChecked(type) {
      if (reachesParsedFields && stack.length > 0) checked.push(type);
    },
    emitted(residual) {
      if (stack.length === 0) return;
      cost += costOf(residual);
      if (cost > BUDGET) emitter.halted = true;
    },
    idle: () => parsed.takeFacts(),
  };
}

/** Undefined if no arguments can shrink it enough, which spares most attempts. */
function candidateFor(method: JavaMethod, body: Body): Candidate | undefined {
  if (method.flags & Access.Synchronized) return undefined;
  return typeof body === 'function' || (isLinkedIR(body) && startsSmall(body)) ? { body, failures: [] } : undefined;
}

/** Is the first block free of all that never folds: an allocation, a throw, a lock, two stores? */
function startsSmall({ ir }: LinkedIR): boolean {
  let stores = 0;
  for (let instruction = 0; instruction <= ir.terminator(0); instruction++) {
    const op = ir.op(instruction);
    if (isAllocation(op) || op === Op.Throw || op === Op.MonitorEnter) return false;
    if (op === Op.PutField || op === Op.PutStatic) stores++;
  }
  return stores <= 1;
}

function selectorOf(isVirtual: boolean, args: readonly AbstractValue[]): number {
  if (!isVirtual) return Selector.None;
  const { constant, exactType } = args[0];
  return constant === undefined && exactType ? exactType.id : Selector.Constant;
}

function followSynthetic(
  emitter: Emitter,
  body: SyntheticBody,
  args: readonly AbstractValue[],
): AbstractValue | undefined {
  // A summary leaves out what the real method does with a class that it only looks at.
  for (const { constant } of args) if (constant instanceof JavaType) emitter.use(constant);
  let result: AbstractValue | undefined;
  translateSynthetic(emitter, body, args, (value) => {
    result = value;
  });
  return result;
}

/**
 * All that an attempt to inline can learn from the arguments, as a number: for each, whether it is not null, and whether
 * it is exactly of the callee's class. Undefined when more is known of one.
 */
function shapeOf(callee: JavaMethod, args: readonly AbstractValue[]): number | undefined {
  let shape = 0;
  for (let i = 0; i < args.length; i++) {
    const { constant, exactType, bound, origin, nonNull } = args[i];
    const kind = origin?.kind;
    const isPlain = !kind || kind === 'parameter' || kind === 'phi' || kind === 'boolean' || kind === 'new';
    if (!isPlain || constant !== undefined || bound || (exactType && exactType !== callee.owner)) return undefined;
    shape = 3 * shape + (exactType ? 2 : nonNull ? 1 : 0);
  }
  return Number.isSafeInteger(shape) ? shape : undefined;
}
