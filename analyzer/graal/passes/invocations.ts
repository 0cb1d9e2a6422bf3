import { ClassFormatError, unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { isSignaturePolymorphic, selectCallee } from '../../jvm/resolution.ts';
import type { SyntheticBody } from '../../jvm/synthetic.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Argument, Folding } from '../../pointsto/listener.ts';
import { Dispatch, Op, Selector } from '../../pointsto/operations.ts';
import type { Emitter } from './emitter.ts';
import { initialize, load, store } from './objects.ts';
import type { Plan, PlanOf } from './plans.ts';
import { runScript } from './script-body.ts';
import { followStraightLine } from './straight-line.ts';
import { anyReference, type Origin, PRIMITIVE, type Term } from './term.ts';
import { Throws } from './throws.ts';

const MAX_INLINING_DEPTH = 20;
/** These fold nothing. */
const PLAIN_ORIGINS: ReadonlySet<Origin['kind']> = new Set(['parameter', 'merge', 'bit', 'new']);

/**
 * Decides what becomes of a call: a listener folds it, its callee is inlined, or it stays for the solver. Only a
 * callee that shrinks to one step is inlined. That keeps getters and delegates from mixing their callers' values, and
 * lets constants through to the calls behind them.
 */
export class Invocations {
  constructor(
    readonly emitter: Emitter,
    private readonly planOf: PlanOf,
  ) {}

  /** The receiver, if any, must be known not to be null. */
  invoke(
    target: JavaMethod,
    isVirtual: boolean,
    args: readonly Term[],
    returns = target.parts[target.parts.length - 1],
  ): Term {
    const { emitter } = this;
    if (emitter.halted || emitter.isOverBudget) return anyReference();
    if (emitter.answers.omits?.(emitter.method, target)) {
      emitter.mayThrow(Throws.Anything);
      return target.name === '<init>' ? PRIMITIVE : emitter.anyValue(returns);
    }
    const exactType = isVirtual ? args[0].exactType : undefined;
    const callee = exactType ? selectCallee(exactType, target) : target;
    if (!callee) return emitter.halt();

    const special = isVirtual && !exactType ? undefined : this.planOf(callee).intrinsic?.(emitter, args);
    if (special) return special;
    const folding = this.fold(callee, args);
    if (folding?.kind === 'throws') return emitter.halt();
    if (folding?.kind === 'returns') {
      const result = emitter.oneOf([folding.value]);
      if (folding.initializes) initialize(emitter, folding.initializes);
      if (result.constant === undefined) emitter.mayThrow(Throws.Anything);
      return result;
    }
    if (isVirtual && !exactType) return emitter.call(target, Dispatch.Virtual, args);
    if (callee.isAbstract) return emitter.halt();
    if (callee.isStatic) initialize(emitter, callee.owner);
    const dispatch = isVirtual ? Dispatch.Virtual : callee.isStatic ? Dispatch.Static : Dispatch.Direct;
    if (!isSignaturePolymorphic(callee)) {
      const result = this.inline(callee, isVirtual, args);
      if (result) return result;
      emitter.note(callee);
      return emitter.call(target, dispatch, args);
    }
    for (const argument of args) emitter.operandOf(argument);
    emitter.call(target, dispatch, callee.isStatic ? [anyReference()] : [args[0], anyReference()]);
    return emitter.anyValue(returns);
  }

  read(field: JavaField, object?: Term): Term {
    const getter = this.emitter.answers.getterOf(field);
    return getter ? this.access(getter, [object]) : load(this.emitter, field, object);
  }

  write(field: JavaField, value: Term, object?: Term): void {
    const setter = this.emitter.answers.setterOf(field);
    if (setter) this.access(setter, [object, value]);
    else store(this.emitter, field, value, object);
  }

  private access(accessor: JavaMethod, given: readonly (Term | undefined)[]): Term {
    const args = given.filter((term) => term !== undefined);
    return accessor.isStatic && accessor.arity === args.length ? this.invoke(accessor, false, args) : anyReference();
  }

  private fold(target: JavaMethod, args: readonly Term[]): Folding | undefined {
    const { emitter } = this;
    const models = emitter.answers.modelsOf(target);
    if (models.length === 0) return undefined;
    const { root: caller, rootBci: bci, method } = emitter;
    const call = { target, arguments: args.map(argumentOf), callingClass: method.owner, caller, bci };
    for (const model of models) {
      const folding = model(call);
      if (folding?.facts) emitter.note(folding.facts);
      if (folding && folding.kind !== 'stays') return folding;
    }
    return undefined;
  }

  /** Tries the callee in place, and takes it all back if it proves too large. */
  private inline(callee: JavaMethod, isVirtual: boolean, args: readonly Term[]): Term | undefined {
    const { emitter } = this;
    const { operations, notes, inlined, method, bci } = emitter;
    const { body, mayInline, failures } = this.planOf(callee);
    if (!mayInline || inlined.length >= MAX_INLINING_DEPTH || emitter.isOverBudget) return undefined;
    const shape = inlined.length === 0 ? shapeOf(callee, args) : undefined;
    if (shape === undefined ? inlined.includes(callee) : failures.includes(shape)) return undefined;
    const cost = inlined.length === 0 ? 0 : emitter.cost;
    const noteCount = notes.length;
    const { throws } = emitter;
    const made = isVirtual && args[0].constant === undefined ? args[0].exactType : undefined;
    const selector = made?.id ?? (isVirtual ? Selector.Constant : Selector.None);
    const start = operations.add(Op.Inline, method.id, bci, callee.id, selector);

    emitter.cost = cost;
    emitter.method = callee;
    inlined.push(callee);
    const result = this.follow(callee, body, args);
    const fits = result !== undefined && !emitter.isOverBudget;
    inlined.pop();
    emitter.method = method;
    emitter.bci = bci;
    if (fits) {
      emitter.note(callee.owner);
      return result;
    }

    if (shape !== undefined) failures.push(shape);
    operations.length = start;
    notes.length = noteCount;
    emitter.cost = cost;
    emitter.throws = throws;
    emitter.halted = false;
    return undefined;
  }

  private follow(callee: JavaMethod, body: Plan['body'], args: readonly Term[]): Term | undefined {
    if (!body || body instanceof ClassFormatError) return undefined;
    if (typeof body === 'function') return resultOfScript(this, body, args);
    return unlessMalformed(() => followStraightLine(this, callee, body, args));
  }
}

function resultOfScript(invocations: Invocations, script: SyntheticBody, args: readonly Term[]): Term | undefined {
  // A script leaves out what the real method does with a class that it only looks at.
  for (const { constant } of args) if (constant instanceof JavaType) invocations.emitter.embed(constant);
  let result: Term | undefined;
  runScript(invocations, script, args, (value) => {
    result = value;
  });
  return result;
}

/**
 * All that an attempt to inline can learn from the arguments, as a number: for each, whether it is not null, and whether
 * it is exactly of the callee's class. Undefined when more is known of one.
 */
function shapeOf(callee: JavaMethod, args: readonly Term[]): number | undefined {
  let shape = 0;
  for (let i = 0; i < args.length; i++) {
    const { constant, exactType, bound, origin, nonNull } = args[i];
    const isPlain = !origin || PLAIN_ORIGINS.has(origin.kind);
    if (!isPlain || constant !== undefined || bound || (exactType && exactType !== callee.owner)) return undefined;
    shape = 3 * shape + (exactType ? 2 : nonNull ? 1 : 0);
  }
  return Number.isSafeInteger(shape) ? shape : undefined;
}

function argumentOf({ constant, origin }: Term): Argument {
  return origin?.kind === 'array' ? [...origin.elements] : constant;
}
